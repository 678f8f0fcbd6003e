NEXT    ZA3      X
        M        U
        ZST2     U
        B        NEXT
U       DC       1
X       DC       100011
