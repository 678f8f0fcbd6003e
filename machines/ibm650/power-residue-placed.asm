; The loop of power-residue, with each word placed where the drum brings it round just in time.
; Address W passes the heads at word time W mod 50. An operand is wanted 2 word times after its
; instruction and the next instruction 3 after that; a multiplication adds 20 and twice the digit sum.
A       PARAM    100011, 0, 10^10-1
C       PARAM    0, 0, 10^10-1
SEED    PARAM    1, 0, 10^10-1
N       PARAM    10, 1, 10^10-1
        OUTPUT   U
DONE    EQU      23+2*digitsum(A)       ; when the product is ready, with U at time 0
        IF       C
T       EQU      DONE+5
        ELSE
T       EQU      DONE
        ENDIF

        ORG      143
NEXT    RAU      X,TIMES
        ORG      145
X       DC       A
        ORG      148
TIMES   MULT     U,200+DONE%50
        ORG      150
U       DC       SEED
        IF       C
        ORG      200+DONE%50
        AL       INC,200+T%50
        ORG      200+(DONE+2)%50
INC     DC       C
        ENDIF
        ORG      200+T%50
        RAL      8002,LOAD
        ORG      200+(T+5)%50
LOAD    AU       COUNT,LESS
        ORG      200+(T+7)%50
COUNT   DC       N
        ORG      200+(T+10)%50
LESS    SU       ONE,KEEP
        ORG      200+(T+12)%50
ONE     DC       1
        ORG      200+(T+15)%50
KEEP    STL      U,BACK                 ; U comes round again as this ends, if A is sparse
        ORG      253
BACK    STU      COUNT,TEST
        ORG      300+(T+10)%50
TEST    BRNZU    NEXT,HALT
        ORG      350
HALT    STOP     0,*
