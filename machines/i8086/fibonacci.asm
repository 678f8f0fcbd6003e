; u(n) = u(n-1) + u(n-2) mod 2^16.
SEED0   PARAM    0, 0, 2^16-1
SEED1   PARAM    1, 0, 2^16-1
N       PARAM    10, 1, 2^32
        OUTPUT   U

        MOV      CX, N % 2^16           ; BP and CX count the outputs
        MOV      BP, (N-1) >> 16
        MOV      BX, SEED0
        MOV      AX, SEED1
NEXT:   XCHG     AX, BX
        ADD      AX, BX
        MOV      [U], AX
        LOOP     NEXT
        SUB      BP, 1
        JNC      NEXT
        HLT

        ORG      $ + $%2                ; a word at an odd address costs 4 clocks more
U:      DW       0
