NEXT:   LD       HL, (U)
        LD       D, H
        LD       E, L
        ADD      HL, HL
        ADD      HL, HL
        ADD      HL, DE
        LD       (U), HL
        JP       NEXT
U:      DW       1
