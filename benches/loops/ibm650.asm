NEXT    RAU      X
        MULT     U
        STL      U
        BRNZ     NEXT
U       DC       1
X       DC       100011
