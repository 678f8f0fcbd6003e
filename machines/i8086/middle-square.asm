; The middle 16 bits of u*u.
SEED    PARAM    40503, 0, 2^16-1
N       PARAM    10, 1, 2^32
        OUTPUT   U

        MOV      CX, N % 2^16           ; BP and CX count the outputs
        MOV      BP, (N-1) >> 16
        MOV      AX, SEED
NEXT:   MUL      AX
        MOV      AL, AH
        MOV      AH, DL
        MOV      [U], AX
        LOOP     NEXT
        SUB      BP, 1
        JNC      NEXT
        HLT

        ORG      $ + $%2                ; a word at an odd address costs 4 clocks more
U:      DW       0
