; u(n) = u(n-1) + u(n-2) mod 10^10.
SEED0   PARAM    0, 0, 10^10-1
SEED1   PARAM    1, 0, 10^10-1
N       PARAM    10, 1, 10^10-1
        OUTPUT   U1

NEXT    RAL      U0
        AL       U1                     ; this leaves U1 in the distributor
        STD      U0
        STL      U1                     ; the carry stays behind in the upper
        RAU      COUNT
        SU       ONE
        STU      COUNT
        BRNZU    NEXT
        STOP     0,*

U0      DC       SEED0
U1      DC       SEED1
COUNT   DC       N
ONE     DC       1
