NEXT:   MOV      AX, 259
        MUL      WORD [U]
        MOV      [U], AX
        JMP      NEXT
U:      DW       1
