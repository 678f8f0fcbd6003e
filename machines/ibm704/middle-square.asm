; The middle 35 bits of u*u.
SEED    PARAM    21235486200, 0, 2^35-1
N       PARAM    10, 1, 2^35-1
        OUTPUT   U

NEXT    LDQ      U
        MPY      U
        LRS      17                     ; bits 17 to 51 of the square are now in MQ
        STQ      U
        CLA      COUNT
        SUB      ONE
        STO      COUNT
        TNZ      NEXT
        HTR      *

U       DEC      SEED
COUNT   DEC      N
ONE     DEC      1
