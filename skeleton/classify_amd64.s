//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each step is that of classifyPortable and geom.Bearing, on four points.

DATA firstIndices<>+0(SB)/8, $0x0000000100000000
DATA firstIndices<>+8(SB)/8, $0x0000000300000002
GLOBL firstIndices<>(SB), RODATA|NOPTR, $16

#define SPLAT64(value, x, y) MOVQ value, AX; VMOVQ AX, x; VPBROADCASTQ x, y
#define SPLAT32(value, x) MOVL value, AX; VMOVD AX, x; VPBROADCASTD x, x

// func classifyAVX2(xs []float64, ys *float64, x, y, radius2 float64, innermost int32, codes *uint32, pack *packing) int
TEXT ·classifyAVX2(SB), NOSPLIT, $0-88
	MOVQ         xs_base+0(FP), SI
	MOVQ         xs_len+8(FP), CX
	MOVQ         ys+24(FP), DX
	MOVQ         codes+64(FP), DI
	MOVQ         pack+72(FP), R8
	VBROADCASTSD x+32(FP), Y14
	VBROADCASTSD y+40(FP), Y13
	VBROADCASTSD radius2+48(FP), Y12
	SPLAT32(innermost+56(FP), X11)
	SPLAT64($0x8000000000000000, X10, Y10) // the sign bit
	SPLAT64($0x3ff0000000000000, X9, Y9)   // 1
	SPLAT64($0x4060000000000000, X8, Y8)   // 128, the slivers in a quarter turn
	SPLAT32($const_slivers-1, X7)
	SPLAT32($const_lanes, X6)
	VMOVDQU      firstIndices<>(SB), X5
	VPXOR        X15, X15, X15
	XORQ         BX, BX                    // points read
	XORQ         R9, R9                    // codes written

loop:
	VMOVUPD (SI)(BX*8), Y0
	VMOVUPD (DX)(BX*8), Y1
	VSUBPD  Y14, Y0, Y0    // dx
	VSUBPD  Y13, Y1, Y1    // dy
	VMULPD  Y0, Y0, Y2
	VMULPD  Y1, Y1, Y3
	VADDPD  Y3, Y2, Y2     // the squared distance
	VCMPPD  $1, Y12, Y2, Y3
	VMOVMSKPD Y3, AX       // the lanes within the disc

	VANDNPD     Y0, Y10, Y3
	VANDNPD     Y1, Y10, Y4
	VADDPD      Y4, Y3, Y3
	VDIVPD      Y3, Y0, Y0
	VADDPD      Y9, Y0, Y0
	VADDPD      Y15, Y1, Y1  // a negative zero turns positive
	VANDPD      Y10, Y1, Y1
	VORPD       Y1, Y0, Y0
	VADDPD      Y9, Y9, Y1
	VSUBPD      Y0, Y1, Y0   // the turn, from 0 to 4
	VMULPD      Y8, Y0, Y0
	VCVTTPD2DQY Y0, X0
	VPMINSD     X7, X0, X0
	VPSLLD      $const_codeSliver, X0, X0

	VEXTRACTF128 $1, Y2, X3
	VSHUFPS      $0xdd, X3, X2, X2 // the high half of each squared distance
	VPSRLD       $const_ringShift-32, X2, X2
	VPSUBD       X11, X2, X2
	VPMAXSD      X15, X2, X2
	VPSLLD       $const_codeRing, X2, X2

	VPOR      X2, X0, X0
	VPOR      X5, X0, X0
	VPADDD    X6, X5, X5
	POPCNTL   AX, R10
	SHLL      $4, AX
	VPERMILPS (R8)(AX*1), X0, X0
	VMOVDQU   X0, (DI)(R9*4)
	ADDQ      R10, R9
	ADDQ      $const_lanes, BX
	CMPQ      BX, CX
	JLT       loop

	VZEROUPPER
	MOVQ R9, ret+80(FP)
	RET
