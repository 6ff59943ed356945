* hardball 0.1.0: msd, 8 points, k = 3, alpha = 2, outliers = 0, threshold 3; family "q-coloring"; parameters {"k": 3, "n": 8}; seed 1; reduction "q-coloring-alpha-msd" {}
NAME hardball
ROWS
 N cost
 G r0
 G r1
 G r2
 G r3
 G r4
 G r5
 G r6
 G r7
 G r8
 G r9
 G r10
 G r11
 G r12
 G r13
 G r14
 G r15
 G r16
 G r17
 G r18
 G r19
 G r20
 G r21
 G r22
 G r23
 G r24
 G r25
 G r26
 G r27
 G r28
 G r29
 G r30
 G r31
 G r32
 G r33
 G r34
 G r35
 G r36
 G r37
 G r38
 G r39
 G r40
 G r41
 G r42
 G r43
 G r44
 G r45
 G r46
 G r47
 G r48
 G r49
 G r50
 G r51
 G r52
 G r53
 G r54
 G r55
 G r56
 G r57
 G r58
 G r59
 G r60
 G r61
 G r62
 G r63
 G r64
 G r65
 G r66
 G r67
 G r68
 G r69
 G r70
 G r71
 G r72
 G r73
 G r74
 G r75
 G r76
 G r77
 G r78
 G r79
 G r80
 G r81
 G r82
 G r83
 G r84
 G r85
 G r86
 G r87
 G r88
 G r89
 G r90
 G r91
 G r92
 G r93
 G r94
COLUMNS
 x_0_0 cost 0
 x_0_0 r2 1
 x_0_0 r4 -1
 x_0_0 r8 -4
 x_0_0 r15 -4
 x_0_0 r25 -4
 x_0_0 r38 -4
 x_0_0 r54 -4
 x_0_0 r73 -4
 x_0_1 cost 0
 x_0_1 r2 1
 x_0_1 r5 -1
 x_0_1 r9 -4
 x_0_1 r16 -4
 x_0_1 r26 -4
 x_0_1 r39 -4
 x_0_1 r55 -4
 x_0_1 r74 -4
 x_0_2 cost 0
 x_0_2 r2 1
 x_0_2 r6 -1
 x_0_2 r10 -4
 x_0_2 r17 -4
 x_0_2 r27 -4
 x_0_2 r40 -4
 x_0_2 r56 -4
 x_0_2 r75 -4
 x_1_0 cost 0
 x_1_0 r3 1
 x_1_0 r4 -1
 x_1_0 r11 -1
 x_1_0 r18 -1
 x_1_0 r28 -4
 x_1_0 r41 -1
 x_1_0 r57 -4
 x_1_0 r76 -4
 x_1_1 cost 0
 x_1_1 r3 1
 x_1_1 r5 -1
 x_1_1 r12 -1
 x_1_1 r19 -1
 x_1_1 r29 -4
 x_1_1 r42 -1
 x_1_1 r58 -4
 x_1_1 r77 -4
 x_1_2 cost 0
 x_1_2 r3 1
 x_1_2 r6 -1
 x_1_2 r13 -1
 x_1_2 r20 -1
 x_1_2 r30 -4
 x_1_2 r43 -1
 x_1_2 r59 -4
 x_1_2 r78 -4
 x_2_0 cost 0
 x_2_0 r7 1
 x_2_0 r8 -4
 x_2_0 r11 -1
 x_2_0 r21 -4
 x_2_0 r31 -4
 x_2_0 r44 -4
 x_2_0 r60 -1
 x_2_0 r79 -1
 x_2_1 cost 0
 x_2_1 r7 1
 x_2_1 r9 -4
 x_2_1 r12 -1
 x_2_1 r22 -4
 x_2_1 r32 -4
 x_2_1 r45 -4
 x_2_1 r61 -1
 x_2_1 r80 -1
 x_2_2 cost 0
 x_2_2 r7 1
 x_2_2 r10 -4
 x_2_2 r13 -1
 x_2_2 r23 -4
 x_2_2 r33 -4
 x_2_2 r46 -4
 x_2_2 r62 -1
 x_2_2 r81 -1
 x_3_0 cost 0
 x_3_0 r14 1
 x_3_0 r15 -4
 x_3_0 r18 -1
 x_3_0 r21 -4
 x_3_0 r34 -1
 x_3_0 r47 -1
 x_3_0 r63 -4
 x_3_0 r82 -1
 x_3_1 cost 0
 x_3_1 r14 1
 x_3_1 r16 -4
 x_3_1 r19 -1
 x_3_1 r22 -4
 x_3_1 r35 -1
 x_3_1 r48 -1
 x_3_1 r64 -4
 x_3_1 r83 -1
 x_3_2 cost 0
 x_3_2 r14 1
 x_3_2 r17 -4
 x_3_2 r20 -1
 x_3_2 r23 -4
 x_3_2 r36 -1
 x_3_2 r49 -1
 x_3_2 r65 -4
 x_3_2 r84 -1
 x_4_0 cost 0
 x_4_0 r24 1
 x_4_0 r25 -4
 x_4_0 r28 -4
 x_4_0 r31 -4
 x_4_0 r34 -1
 x_4_0 r50 -1
 x_4_0 r66 -1
 x_4_0 r85 -4
 x_4_1 cost 0
 x_4_1 r24 1
 x_4_1 r26 -4
 x_4_1 r29 -4
 x_4_1 r32 -4
 x_4_1 r35 -1
 x_4_1 r51 -1
 x_4_1 r67 -1
 x_4_1 r86 -4
 x_4_2 cost 0
 x_4_2 r24 1
 x_4_2 r27 -4
 x_4_2 r30 -4
 x_4_2 r33 -4
 x_4_2 r36 -1
 x_4_2 r52 -1
 x_4_2 r68 -1
 x_4_2 r87 -4
 x_5_0 cost 0
 x_5_0 r37 1
 x_5_0 r38 -4
 x_5_0 r41 -1
 x_5_0 r44 -4
 x_5_0 r47 -1
 x_5_0 r50 -1
 x_5_0 r69 -4
 x_5_0 r88 -4
 x_5_1 cost 0
 x_5_1 r37 1
 x_5_1 r39 -4
 x_5_1 r42 -1
 x_5_1 r45 -4
 x_5_1 r48 -1
 x_5_1 r51 -1
 x_5_1 r70 -4
 x_5_1 r89 -4
 x_5_2 cost 0
 x_5_2 r37 1
 x_5_2 r40 -4
 x_5_2 r43 -1
 x_5_2 r46 -4
 x_5_2 r49 -1
 x_5_2 r52 -1
 x_5_2 r71 -4
 x_5_2 r90 -4
 x_6_0 cost 0
 x_6_0 r53 1
 x_6_0 r54 -4
 x_6_0 r57 -4
 x_6_0 r60 -1
 x_6_0 r63 -4
 x_6_0 r66 -1
 x_6_0 r69 -4
 x_6_0 r91 -1
 x_6_1 cost 0
 x_6_1 r53 1
 x_6_1 r55 -4
 x_6_1 r58 -4
 x_6_1 r61 -1
 x_6_1 r64 -4
 x_6_1 r67 -1
 x_6_1 r70 -4
 x_6_1 r92 -1
 x_6_2 cost 0
 x_6_2 r53 1
 x_6_2 r56 -4
 x_6_2 r59 -4
 x_6_2 r62 -1
 x_6_2 r65 -4
 x_6_2 r68 -1
 x_6_2 r71 -4
 x_6_2 r93 -1
 x_7_0 cost 0
 x_7_0 r72 1
 x_7_0 r73 -4
 x_7_0 r76 -4
 x_7_0 r79 -1
 x_7_0 r82 -1
 x_7_0 r85 -4
 x_7_0 r88 -4
 x_7_0 r91 -1
 x_7_1 cost 0
 x_7_1 r72 1
 x_7_1 r74 -4
 x_7_1 r77 -4
 x_7_1 r80 -1
 x_7_1 r83 -1
 x_7_1 r86 -4
 x_7_1 r89 -4
 x_7_1 r92 -1
 x_7_2 cost 0
 x_7_2 r72 1
 x_7_2 r75 -4
 x_7_2 r78 -4
 x_7_2 r81 -1
 x_7_2 r84 -1
 x_7_2 r87 -4
 x_7_2 r90 -4
 x_7_2 r93 -1
 cost_0 cost 1
 cost_0 r0 1
 cost_0 r4 1
 cost_0 r8 1
 cost_0 r11 1
 cost_0 r15 1
 cost_0 r18 1
 cost_0 r21 1
 cost_0 r25 1
 cost_0 r28 1
 cost_0 r31 1
 cost_0 r34 1
 cost_0 r38 1
 cost_0 r41 1
 cost_0 r44 1
 cost_0 r47 1
 cost_0 r50 1
 cost_0 r54 1
 cost_0 r57 1
 cost_0 r60 1
 cost_0 r63 1
 cost_0 r66 1
 cost_0 r69 1
 cost_0 r73 1
 cost_0 r76 1
 cost_0 r79 1
 cost_0 r82 1
 cost_0 r85 1
 cost_0 r88 1
 cost_0 r91 1
 cost_0 r94 -1
 cost_1 cost 1
 cost_1 r0 -1
 cost_1 r1 1
 cost_1 r5 1
 cost_1 r9 1
 cost_1 r12 1
 cost_1 r16 1
 cost_1 r19 1
 cost_1 r22 1
 cost_1 r26 1
 cost_1 r29 1
 cost_1 r32 1
 cost_1 r35 1
 cost_1 r39 1
 cost_1 r42 1
 cost_1 r45 1
 cost_1 r48 1
 cost_1 r51 1
 cost_1 r55 1
 cost_1 r58 1
 cost_1 r61 1
 cost_1 r64 1
 cost_1 r67 1
 cost_1 r70 1
 cost_1 r74 1
 cost_1 r77 1
 cost_1 r80 1
 cost_1 r83 1
 cost_1 r86 1
 cost_1 r89 1
 cost_1 r92 1
 cost_1 r94 -1
 cost_2 cost 1
 cost_2 r1 -1
 cost_2 r6 1
 cost_2 r10 1
 cost_2 r13 1
 cost_2 r17 1
 cost_2 r20 1
 cost_2 r23 1
 cost_2 r27 1
 cost_2 r30 1
 cost_2 r33 1
 cost_2 r36 1
 cost_2 r40 1
 cost_2 r43 1
 cost_2 r46 1
 cost_2 r49 1
 cost_2 r52 1
 cost_2 r56 1
 cost_2 r59 1
 cost_2 r62 1
 cost_2 r65 1
 cost_2 r68 1
 cost_2 r71 1
 cost_2 r75 1
 cost_2 r78 1
 cost_2 r81 1
 cost_2 r84 1
 cost_2 r87 1
 cost_2 r90 1
 cost_2 r93 1
 cost_2 r94 -1
RHS
 rhs r2 1
 rhs r3 1
 rhs r4 -1
 rhs r5 -1
 rhs r6 -1
 rhs r7 1
 rhs r8 -4
 rhs r9 -4
 rhs r10 -4
 rhs r11 -1
 rhs r12 -1
 rhs r13 -1
 rhs r14 1
 rhs r15 -4
 rhs r16 -4
 rhs r17 -4
 rhs r18 -1
 rhs r19 -1
 rhs r20 -1
 rhs r21 -4
 rhs r22 -4
 rhs r23 -4
 rhs r24 1
 rhs r25 -4
 rhs r26 -4
 rhs r27 -4
 rhs r28 -4
 rhs r29 -4
 rhs r30 -4
 rhs r31 -4
 rhs r32 -4
 rhs r33 -4
 rhs r34 -1
 rhs r35 -1
 rhs r36 -1
 rhs r37 1
 rhs r38 -4
 rhs r39 -4
 rhs r40 -4
 rhs r41 -1
 rhs r42 -1
 rhs r43 -1
 rhs r44 -4
 rhs r45 -4
 rhs r46 -4
 rhs r47 -1
 rhs r48 -1
 rhs r49 -1
 rhs r50 -1
 rhs r51 -1
 rhs r52 -1
 rhs r53 1
 rhs r54 -4
 rhs r55 -4
 rhs r56 -4
 rhs r57 -4
 rhs r58 -4
 rhs r59 -4
 rhs r60 -1
 rhs r61 -1
 rhs r62 -1
 rhs r63 -4
 rhs r64 -4
 rhs r65 -4
 rhs r66 -1
 rhs r67 -1
 rhs r68 -1
 rhs r69 -4
 rhs r70 -4
 rhs r71 -4
 rhs r72 1
 rhs r73 -4
 rhs r74 -4
 rhs r75 -4
 rhs r76 -4
 rhs r77 -4
 rhs r78 -4
 rhs r79 -1
 rhs r80 -1
 rhs r81 -1
 rhs r82 -1
 rhs r83 -1
 rhs r84 -1
 rhs r85 -4
 rhs r86 -4
 rhs r87 -4
 rhs r88 -4
 rhs r89 -4
 rhs r90 -4
 rhs r91 -1
 rhs r92 -1
 rhs r93 -1
 rhs r94 -3
BOUNDS
 BV bound x_0_0
 BV bound x_0_1
 BV bound x_0_2
 BV bound x_1_0
 BV bound x_1_1
 BV bound x_1_2
 BV bound x_2_0
 BV bound x_2_1
 BV bound x_2_2
 BV bound x_3_0
 BV bound x_3_1
 BV bound x_3_2
 BV bound x_4_0
 BV bound x_4_1
 BV bound x_4_2
 BV bound x_5_0
 BV bound x_5_1
 BV bound x_5_2
 BV bound x_6_0
 BV bound x_6_1
 BV bound x_6_2
 BV bound x_7_0
 BV bound x_7_1
 BV bound x_7_2
ENDATA
