//go:build !purego

#include "textflag.h"

// SHARES loads into V the stored shares of four halves, which lie 16 bytes apart from offset at. Four plain loads are
// quicker than a gather on many processors.
#define SHARES(at, V, X) \
	MOVL         (at+0)(SI), R8;      \
	MOVL         (at+32)(SI), R9;     \
	MOVL         (at+16)(SI), R10;    \
	MOVL         (at+48)(SI), R11;    \
	SHRL         $1, R8;              \
	SHRL         $1, R9;              \
	SHRL         $1, R10;             \
	SHRL         $1, R11;             \
	VMOVQ        (BX)(R8*8), X;       \
	VMOVQ        (BX)(R10*8), X7;     \
	VPINSRQ      $1, (BX)(R9*8), X, X;    \
	VPINSRQ      $1, (BX)(R11*8), X7, X7; \
	VINSERTI128  $1, X7, V, V

// func sumLegsAVX2(triangles *legs, n int, share, sums *int64) int64
TEXT ·sumLegsAVX2(SB), NOSPLIT, $0-40
	MOVQ     triangles+0(FP), SI
	MOVQ     n+8(FP), CX
	MOVQ     share+16(FP), BX
	MOVQ     sums+24(FP), DI
	VPCMPEQQ Y0, Y0, Y0
	VPSRLQ   $1, Y0, Y0 // the least so far

loop:
	// The lanes hold the triangles in the order 0, 2, 1, 3.
	VMOVDQU     (SI), Y1
	VMOVDQU     32(SI), Y2
	VPUNPCKHQDQ Y2, Y1, Y3 // base
	VPUNPCKLQDQ Y2, Y1, Y1 // to and back
	VPSLLD      $31, Y1, Y1
	VPSRAD      $31, Y1, Y1 // all ones for a half that runs down
	VPSHUFD     $0xa0, Y1, Y4
	VPSHUFD     $0xf5, Y1, Y5
	SHARES(0, Y1, X1)
	SHARES(4, Y2, X2)
	VPXOR       Y1, Y4, Y4
	VPXOR       Y2, Y5, Y5
	VPADDQ      Y4, Y3, Y3
	VPADDQ      Y5, Y3, Y3
	VPCMPGTQ    Y3, Y0, Y6
	VBLENDVPD   Y6, Y3, Y0, Y0
	VPERMQ      $0xd8, Y3, Y3
	VMOVDQU     Y3, (DI)
	ADDQ        $64, SI
	ADDQ        $32, DI
	SUBQ        $4, CX
	JNZ         loop

	VEXTRACTI128 $1, Y0, X1
	VPCMPGTQ     X1, X0, X6
	VBLENDVPD    X6, X1, X0, X0
	VMOVQ        X0, AX
	VPEXTRQ      $1, X0, DX
	CMPQ         DX, AX
	CMOVQLT      DX, AX
	VZEROUPPER
	MOVQ         AX, ret+32(FP)
	RET
