//go:build !purego

#include "textflag.h"

// SUM sets y to the row plus the column, over the block that is n after the current one.
#define SUM(n, y) MOVLQSX (4*n)(DX), AX; VMOVUPD (SI)(AX*8), y; VADDPD (32*n)(DI), y, y

// SPREAD sets every lane of y to its least.
#define SPREAD(y, t) VPERM2F128 $1, y, y, t; VMINPD t, y, y; VPERMILPD $5, y, t; VMINPD t, y, y

// The blocks go in groups of eight. Only the group that last lowered the least sum is searched for its place.
//
// func leastAVX2(row *float64, first *int32, column *[lanes]float64, blocks int) (best float64, at int32)
TEXT ·leastAVX2(SB), NOSPLIT, $0-44
	MOVQ         row+0(FP), SI
	MOVQ         first+8(FP), DX
	MOVQ         column+16(FP), DI
	MOVQ         blocks+24(FP), CX
	MOVQ         $0x7ff0000000000000, AX
	VMOVQ        AX, X0
	VPBROADCASTQ X0, Y0                  // the least so far
	VMOVAPD      Y0, Y7
	MOVQ         DX, R8                  // its group
	MOVQ         DI, R9
	CMPQ         CX, $8
	JLE          tail

group:
	SUM(0, Y1)
	SUM(1, Y2)
	SUM(2, Y3)
	SUM(3, Y4)
	VMINPD   Y2, Y1, Y1
	VMINPD   Y4, Y3, Y3
	SUM(4, Y2)
	SUM(5, Y4)
	SUM(6, Y5)
	SUM(7, Y6)
	VMINPD   Y4, Y2, Y2
	VMINPD   Y6, Y5, Y5
	VMINPD   Y3, Y1, Y1
	VMINPD   Y5, Y2, Y2
	VMINPD   Y2, Y1, Y1
	SPREAD(Y1, Y2)
	VUCOMISD X0, X1
	CMOVQCS  DX, R8
	CMOVQCS  DI, R9
	VMINPD   Y1, Y0, Y0
	ADDQ     $32, DX
	ADDQ     $256, DI
	SUBQ     $8, CX
	CMPQ     CX, $8
	JGT      group

tail:
	MOVQ DX, R10
	MOVQ DI, R11

single:
	SUM(0, Y1)
	VMINPD Y1, Y7, Y7
	ADDQ   $4, DX
	ADDQ   $32, DI
	DECQ   CX
	JNZ    single

	SPREAD(Y7, Y2)
	VUCOMISD X0, X7
	CMOVQCS  R10, R8
	CMOVQCS  R11, R9
	VMINPD   Y7, Y0, Y0
	MOVQ     R8, DX
	MOVQ     R9, DI

find:
	SUM(0, Y1)
	VCMPPD    $0, Y0, Y1, Y1
	VMOVMSKPD Y1, BX
	ADDQ      $4, DX
	ADDQ      $32, DI
	BSFL      BX, BX
	JZ        find

	ADDL   BX, AX
	VMOVSD X0, best+32(FP)
	MOVL   AX, at+40(FP)
	VZEROUPPER
	RET
