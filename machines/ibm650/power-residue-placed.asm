; The loop of power-residue, with each word placed where the drum brings it round just in time.
; Address W passes the heads at word time W mod 50. By IBM's table, an operand is wanted 3 word times
; after its instruction (4 or 5 to store the accumulator), and the next instruction 3 after a store and
; 4 or 5 after an add. A multiplication takes 20 and twice the digit sum of A.
; U and COUNT are each stored a turn after they are read, so the loop takes two turns at the least.
; It takes just two if C is 0 and the digits of A add up to 3 or less, as those of 100011 do.
A       PARAM    100011, 0, 10^10-1
C       PARAM    0, 0, 10^10-1
SEED    PARAM    1, 0, 10^10-1
N       PARAM    10, 1, 10^10-1
        OUTPUT   U
DONE    EQU      20+2*digitsum(A)       ; when the product is ready, with U at time 0
        IF       C
T       EQU      DONE+8                 ; when the residue is ready
        ELSE
T       EQU      DONE
        ENDIF

        ORG      140
NEXT    RAU      X,TIMES
        ORG      143
X       DC       A
        ORG      147
TIMES   MULT     U,200+DONE%50
        ORG      150
U       DC       SEED
        IF       C
        ORG      200+DONE%50
        AL       INC,200+T%50
        ORG      200+(DONE+3)%50
INC     DC       C
        ENDIF
        ORG      200+T%50
        RAL      8002,LOAD              ; clears the upper, which can then do the counting
        ORG      200+(T+7)%50
LOAD    AU       COUNT,KEEP
        ORG      187
COUNT   DC       N
        ORG      191
KEEP    STL      U,LESS
        ORG      153
LESS    SU       ONE,TEST
        ORG      156
ONE     DC       1
        ORG      161
TEST    BRNZU    BACK,LAST              ; before the store, after which there is only just time for RAU
        ORG      165
BACK    STU      COUNT,NEXT
LAST    STU      COUNT,HALT
        ORG      190
HALT    STOP     0,*
