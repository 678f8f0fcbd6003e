NEXT:   LDA      U
        ASL      A
        ASL      A
        CLC
        ADC      U
        STA      U
        JMP      NEXT
U:      DB       1
