//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// This takes the steps of walkPortable, in half the instructions.
//
// func walk(r *reviewer, f *flank, steps int32)
TEXT ·walk(SB), NOSPLIT, $0-20
	MOVQ    r+0(FP), R15
	MOVQ    f+8(FP), R13
	MOVL    steps+16(FP), CX
	CMPL    CX, flank_left(R13)
	CMOVLGT flank_left(R13), CX
	SUBL    CX, flank_left(R13)
	XORQ    R8, R8                         // records
	TESTL   CX, CX
	JZ      none
	MOVQ    reviewer_lmt(R15), R12
	MOVQ    (lmt_graph+graph_to)(R12), SI
	MOVLQSX flank_first(R13), AX
	LEAQ    (SI)(AX*4), SI                 // the fan of b
	MOVQ    reviewer_rank(R15), DI
	MOVL    flank_at(R13), BX
	MOVQ    flank_tightest(R13), R9
	MOVQ    $~const_borrow, R10
	MOVL    flank_side(R13), R11

step:
	SUBL    R11, BX
	CMPL    BX, flank_stop(R13)
	CMOVLEQ flank_restart(R13), BX
	MOVL    (SI)(BX*4), AX
	MOVQ    (DI)(AX*8), AX
	MOVL    BX, reviewer_records(R15)(R8*8)
	MOVL    AX, (reviewer_records+4)(R15)(R8*8)
	XORQ    flank_flip(R13), AX
	ADDQ    flank_base(R13), AX
	ANDQ    R10, AX
	CMPQ    AX, R9
	CMOVQCS AX, R9
	ADCQ    $0, R8
	DECL    CX
	JNZ     step

	MOVL  BX, flank_at(R13)
	MOVQ  R9, flank_tightest(R13)
	TESTQ R8, R8
	JZ    none
	MOVL  flank_first(R13), R9
	MOVL  reviewer_first(R15), R10
	ADDL  $const_borrow, R10                // which takes that bit off a rank
	MOVQ  (lmt_graph+graph_state)(R12), R11
	MOVQ  (lmt_graph+graph_points)(R12), R12
	MOVQ  flank_apexes(R13), DI
	LEAQ  reviewer_records(R15), R15
	MOVQ  flank_count(R13), CX

record:
	MOVL    (R15), BX
	MOVL    4(R15), AX
	MOVL    (SI)(BX*4), DX
	ADDL    R10, AX                         // ac
	ADDL    R9, BX                          // bc
	ADDQ    DX, DX
	MOVUPS  (R12)(DX*8), X0
	LEAQ    (CX)(CX*2), DX
	MOVUPS  X0, (DI)(DX*8)
	MOVL    AX, apex_ac(DI)(DX*8)
	MOVL    BX, apex_bc(DI)(DX*8)
	MOVBLZX (R11)(AX*1), AX
	MOVBLZX (R11)(BX*1), BX
	CMPL    AX, BX
	CMOVLCS BX, AX
	CMPL    AX, $const_deleted              // the greatest state
	ADCQ    $0, CX
	ADDQ    $8, R15
	DECQ    R8
	JNZ     record

	MOVQ CX, flank_count(R13)

none:
	RET
