//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each function takes the steps of its portable twin in kernels.go.

#define SPLAT32(value, x, y) MOVL value, AX; VMOVD AX, x; VPBROADCASTD x, y
#define SPLAT64(value, x) MOVQ value, AX; VMOVQ AX, x; VMOVDDUP x, x

// func snapAVX2(points *geom.Point, n int, origin *geom.Point, scale float64, cells *cell, ids *int32, first int32)
TEXT ·snapAVX2(SB), NOSPLIT, $0-52
	MOVQ     points+0(FP), SI
	MOVQ     n+8(FP), CX
	MOVQ     origin+16(FP), DX
	MOVQ     cells+32(FP), DI
	VMOVUPD  (DX), X1
	VMOVDDUP scale+24(FP), X2
	MOVQ     ids+40(FP), R8
	MOVL     first+48(FP), R9
	XORQ     BX, BX
	SPLAT64($0x40dfffc000000000, X3) // 32767
	SPLAT64($0xc0dfffc000000000, X4)

point:
	VMOVUPD    (SI), X0
	VSUBPD     X1, X0, X0
	VMULPD     X2, X0, X0
	VMINPD     X3, X0, X0
	VMAXPD     X4, X0, X0
	VCVTPD2DQX X0, X0
	VPACKSSDW  X0, X0, X0
	VMOVD      X0, (DI)(BX*4)
	MOVL       R9, (R8)(BX*4)
	ADDQ       $16, SI
	INCL       R9
	INCQ       BX
	CMPQ       BX, CX
	JLT        point
	RET

// func classifyAVX2(cells *cell, n int, centre *cell, within int32, offsets *cell, codes *uint32, t *vectorTables) int
TEXT ·classifyAVX2(SB), NOSPLIT, $0-64
	MOVQ         cells+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         centre+16(FP), DX
	MOVQ         offsets+32(FP), R10
	MOVQ         codes+40(FP), DI
	MOVQ         t+48(FP), R8
	VPBROADCASTD (DX), Y14
	MOVL         within+24(FP), BX
	DECL         BX
	SPLAT32(BX, X13, Y13)
	SPLAT32($const_lanes, X12, Y12)
	VMOVDQU      (255*32)(R8), Y11 // the indices
	XORQ         BX, BX            // cells read
	XORQ         R9, R9            // and kept

sift:
	VMOVDQU   (SI)(BX*4), Y0
	VPSUBSW   Y14, Y0, Y0
	VPMADDWD  Y0, Y0, Y1
	VPMINUD   Y13, Y1, Y2
	VPCMPEQD  Y2, Y1, Y1
	VMOVMSKPS Y1, AX
	POPCNTL   AX, DX
	SHLL      $5, AX
	VMOVDQU   (R8)(AX*1), Y2
	VPERMD    Y0, Y2, Y0
	VPERMD    Y11, Y2, Y1
	VMOVDQU   Y0, (R10)(R9*4)
	VMOVDQU   Y1, (DI)(R9*4)
	VPADDD    Y12, Y11, Y11
	ADDQ      DX, R9
	ADDQ      $const_lanes, BX
	CMPQ      BX, CX
	JLT       sift

	VBROADCASTSS vectorTables_atan1(R8), Y14
	VBROADCASTSS vectorTables_atan3(R8), Y13
	VBROADCASTSS vectorTables_atan5(R8), Y12
	VBROADCASTSS vectorTables_one(R8), Y11
	VBROADCASTSS vectorTables_diagonal(R8), Y10
	SPLAT32($const_levelOffset, X9, Y9)
	SPLAT32($const_slivers/2-1, X8, Y8)
	SPLAT32($const_slivers-1, X7, Y7)
	XORQ         BX, BX

code:
	VMOVDQU   (R10)(BX*4), Y0
	VPMADDWD  Y0, Y0, Y6
	VCVTDQ2PS Y6, Y6
	VPSRLD    $const_levelShift, Y6, Y6
	VPSUBUSW  Y9, Y6, Y6
	VPSLLD    $const_codeLevel, Y6, Y6

	VPSLLD     $16, Y0, Y1
	VPSRAD     $16, Y1, Y1 // x
	VPSRAD     $16, Y0, Y0 // y
	VPABSD     Y1, Y2
	VPABSD     Y0, Y3
	VCVTDQ2PS  Y2, Y2
	VCVTDQ2PS  Y3, Y3
	VADDPS     Y2, Y3, Y4
	VMAXPS     Y11, Y4, Y4
	VSUBPS     Y2, Y3, Y2
	VDIVPS     Y4, Y2, Y2  // z
	VMULPS     Y2, Y2, Y3
	VMULPS     Y12, Y3, Y4
	VADDPS     Y13, Y4, Y4
	VMULPS     Y3, Y4, Y4
	VADDPS     Y14, Y4, Y4
	VMULPS     Y2, Y4, Y4
	VADDPS     Y10, Y4, Y4
	VCVTTPS2DQ Y4, Y4
	VPSRAD     $31, Y1, Y1
	VPSRAD     $31, Y0, Y0
	VPAND      Y8, Y1, Y1
	VPAND      Y7, Y0, Y0
	VPXOR      Y1, Y4, Y4  // taking a number from all ones flips its bits
	VPXOR      Y0, Y4, Y4
	VPSLLD     $const_codeSliver, Y4, Y4

	VPOR    Y6, Y4, Y4
	VPOR    (DI)(BX*4), Y4, Y4
	VMOVDQU Y4, (DI)(BX*4)
	ADDQ    $const_lanes, BX
	CMPQ    BX, R9
	JLT     code

	VZEROUPPER
	MOVQ R9, ret+56(FP)
	RET

// WINDOW lowers the reach on the left, in Y0, and on the right, in Y1, by the w-th window.
#define WINDOW(w, lag) \
	MOVQ     (baseAngle_apart+8*w)(DX), AX;                 \
	LEAQ     (BX)(AX*1), R9;                                \
	VPADDUSB const_margin(R8)(R9*1), lag, Y2;               \
	VPMINUB  Y2, Y0, Y0;                                    \
	MOVQ     BX, R9;                                        \
	SUBQ     AX, R9;                                        \
	VPADDUSB (const_margin-const_window+1)(R8)(R9*1), lag, Y2; \
	VPMINUB  Y2, Y1, Y1

// func shadeAVX2(nearest *horizon, reach *horizon, rim uint8, base *baseAngle) int
TEXT ·shadeAVX2(SB), NOSPLIT, $320-40
	MOVQ nearest+0(FP), SI
	MOVQ reach+8(FP), DI
	MOVQ base+24(FP), DX
	LEAQ 0(SP), R8
	XORQ BX, BX

least:
	VMOVDQU (SI)(BX*1), Y0
	VPMINUB 1(SI)(BX*1), Y0, Y0
	VPMINUB 2(SI)(BX*1), Y0, Y0
	VPMINUB 3(SI)(BX*1), Y0, Y0
	VPMINUB 4(SI)(BX*1), Y0, Y0
	VMOVDQU Y0, (R8)(BX*1)
	ADDQ    $32, BX
	CMPQ    BX, $const_slivers+const_margin
	JLT     least
	JGT     shaded
	SUBQ    $4, BX // so that the last vector ends with the horizon
	JMP     least

shaded:
	MOVBLZX      rim+16(FP), AX
	VMOVD        AX, X14
	VPBROADCASTB X14, Y14
	SPLAT32($const_firstLevel*0x01010101, X13, Y13)
	VPADDB       (DX), Y13, Y8
	VPADDB       32(DX), Y13, Y9
	VPADDB       64(DX), Y13, Y10
	VPADDB       96(DX), Y13, Y11
	VPADDB       128(DX), Y13, Y12
	XORQ         BX, BX
	MOVQ         $const_slivers, CX

turn:
	VPCMPEQB  Y0, Y0, Y0
	VPCMPEQB  Y1, Y1, Y1
	WINDOW(0, Y8)
	WINDOW(1, Y9)
	WINDOW(2, Y10)
	WINDOW(3, Y11)
	WINDOW(4, Y12)
	VPMAXUB   Y1, Y0, Y0
	VMOVDQU   Y0, (DI)(BX*1)
	VPMINUB   Y14, Y0, Y1
	VPCMPEQB  Y1, Y0, Y0
	VPMOVMSKB Y0, AX
	POPCNTL   AX, AX
	SUBQ      AX, CX
	ADDQ      $32, BX
	CMPQ      BX, $const_slivers
	JLT       turn

	VZEROUPPER
	MOVQ CX, ret+32(FP)
	RET

// func sieveAVX2(codes *uint32, n int, reach *horizon, t *vectorTables) int
TEXT ·sieveAVX2(SB), NOSPLIT, $0-40
	MOVQ codes+0(FP), SI
	MOVQ n+8(FP), CX
	MOVQ reach+16(FP), DI
	MOVQ t+24(FP), R8
	SPLAT32($0xff, X14, Y14)
	XORQ BX, BX // codes read
	XORQ R9, R9 // and kept

codes:
	VMOVDQU    (SI)(BX*4), Y0
	VPSRLD     $const_codeSliver, Y0, Y1
	VPAND      Y14, Y1, Y1
	VPCMPEQD   Y2, Y2, Y2
	VPXOR      Y3, Y3, Y3
	VPGATHERDD Y2, (DI)(Y1*1), Y3
	VPAND      Y14, Y3, Y3
	VPSRLD     $const_codeLevel, Y0, Y1
	VPCMPGTD   Y1, Y3, Y1
	VMOVMSKPS  Y1, AX
	POPCNTL    AX, DX
	SHLL       $5, AX
	VMOVDQU    (R8)(AX*1), Y2
	VPERMD     Y0, Y2, Y0
	VMOVDQU    Y0, (SI)(R9*4)
	ADDQ       DX, R9
	ADDQ       $const_lanes, BX
	CMPQ       BX, CX
	JLT        codes

	VZEROUPPER
	MOVQ R9, ret+32(FP)
	RET

// func blockAVX2(offsets *cell, n int, blocked *[mostKept / lanes]uint8, slope float32)
TEXT ·blockAVX2(SB), NOSPLIT, $0-28
	MOVQ         offsets+0(FP), SI
	MOVQ         n+8(FP), CX
	MOVQ         blocked+16(FP), DI
	VBROADCASTSS slope+24(FP), Y14
	SPLAT32($2, X13, Y13)
	VPXOR        X12, X12, X12
	VMOVDQU      X12, (DI)
	XORQ         BX, BX

edges:
	VMOVDQU   (SI)(BX*4), Y11 // q
	VPMADDWD  Y11, Y11, Y10   // its squared length
	VPSLLD    $16, Y11, Y1
	VPSRAD    $16, Y1, Y1     // x
	VPSRAD    $16, Y11, Y0
	VPSUBD    Y0, Y12, Y0     // -y
	VPABSD    Y0, Y2
	VPABSD    Y1, Y3
	VPADDD    Y2, Y3, Y8
	VPADDD    Y13, Y8, Y8
	VPSLLD    $3, Y8, Y8      // the doubt
	VCVTDQ2PS Y0, Y0
	VCVTDQ2PS Y1, Y1
	VMULPS    Y14, Y0, Y0
	VMULPS    Y14, Y1, Y1
	VCVTPS2DQ Y0, Y0
	VCVTPS2DQ Y1, Y1
	VPSLLD    $16, Y1, Y1
	VPBLENDW  $0xaa, Y1, Y0, Y9 // q, turned left and tilted
	VPXOR     Y6, Y6, Y6        // the signs say that it is blocked on its left
	VPXOR     Y7, Y7, Y7        // and on its right
	MOVQ      CX, DX

blockers:
	VPBROADCASTD -4(SI)(DX*4), Y0
	VPMADDWD     Y0, Y11, Y1 // dot
	VPMADDWD     Y0, Y9, Y0  // cross
	VPSUBD       Y1, Y10, Y2
	VPMINSD      Y2, Y1, Y1
	VPABSD       Y0, Y2
	VPSUBD       Y2, Y1, Y1
	VPMINSD      Y2, Y1, Y1
	VPCMPGTD     Y8, Y1, Y1
	VPANDN       Y1, Y0, Y2
	VPAND        Y1, Y0, Y1
	VPOR         Y2, Y6, Y6
	VPOR         Y1, Y7, Y7
	DECQ         DX
	JNZ          blockers

	VPAND     Y6, Y7, Y7
	VMOVMSKPS Y7, AX
	MOVB      AX, (DI)
	INCQ      DI
	ADDQ      $const_lanes, BX
	CMPQ      BX, CX
	JLT       edges

	VZEROUPPER
	RET
