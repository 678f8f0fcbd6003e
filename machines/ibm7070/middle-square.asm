; The middle 10 digits of u*u.
SEED    PARAM    6180339887, 0, 10^10-1
N       PARAM    10, 1, 10^10-1
        OUTPUT   U

NEXT    ZA3      U
        M        U
        SR       5                      ; accumulators 1 and 2 together
        ZST2     U
        ZA1      COUNT
        S1       ONE
        ZST1     COUNT
        BZ1      *+2
        B        NEXT
        HP

U       DC       SEED
COUNT   DC       N
ONE     DC       1
