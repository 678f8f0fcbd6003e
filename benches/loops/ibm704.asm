NEXT:   LDQ U
        MPY X
        STQ U
        TRA NEXT
U:      DEC 1
X:      DEC 5^13
