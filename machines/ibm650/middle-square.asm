; The middle 10 digits of u*u.
SEED    PARAM    6180339887, 0, 10^10-1
N       PARAM    10, 1, 10^10-1
        OUTPUT   U

NEXT    RAU      U
        MULT     8001                   ; the distributor still holds u
        SRT      5
        STL      U
        RAU      COUNT
        SU       ONE
        STU      COUNT
        BRNZU    NEXT
        STOP     0,*

U       DC       SEED
COUNT   DC       N
ONE     DC       1
