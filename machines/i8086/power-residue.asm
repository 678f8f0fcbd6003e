; u' = A*u + C mod 2^16, by one multiplication.
A       PARAM    259, 0, 2^16-1
C       PARAM    0, 0, 2^16-1
SEED    PARAM    1, 0, 2^16-1
N       PARAM    10, 1, 2^32
        OUTPUT   U

        MOV      CX, N % 2^16           ; BP and CX count the outputs
        MOV      BP, (N-1) >> 16
NEXT:   MOV      AX, A
        MUL      WORD [U]               ; the high half is left in DX, and the residue in AX
        IF       C
        ADD      AX, C
        ENDIF
        MOV      [U], AX
        LOOP     NEXT
        SUB      BP, 1
        JNC      NEXT
        HLT

        ORG      $ + $%2                ; a word at an odd address costs 4 clocks more
U:      DW       SEED
