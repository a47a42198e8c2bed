//go:build !purego

#include "textflag.h"

// The accumulator is Y0 to Y7. SI is the instruction, DX the end of the code, DI the vectors,
// AX the instruction's vector, R8 the table of operations, and Y14 the sign bit.

#define EACH(STEP) \
	STEP(0, Y0); STEP(32, Y1); STEP(64, Y2); STEP(96, Y3); \
	STEP(128, Y4); STEP(160, Y5); STEP(192, Y6); STEP(224, Y7)

#define DISPATCH \
	MOVL (SI), BX; \
	MOVL 4(SI), AX; \
	SHLQ $8, AX; \
	ADDQ DI, AX; \
	MOVQ (R8)(BX*8), BX; \
	JMP  BX

// Each operation jumps to the next itself, which the processor predicts better than one shared jump.
#define NEXT \
	ADDQ $16, SI; \
	CMPQ SI, DX; \
	JEQ  done; \
	DISPATCH; \
done: \
	VZEROUPPER; \
	RET

#define LOAD(at, a) VMOVUPD at(AX), a
#define STORE(at, a) VMOVUPD a, at(AX)
#define ADD(at, a) VADDPD at(AX), a, a
#define SUB(at, a) VSUBPD at(AX), a, a
#define SUBFROM(at, a) VMOVUPD at(AX), Y9; VSUBPD a, Y9, a
#define MUL(at, a) VMULPD at(AX), a, a
#define DIV(at, a) VDIVPD at(AX), a, a
#define DIVINTO(at, a) VMOVUPD at(AX), Y9; VDIVPD a, Y9, a
#define SCALE(at, a) VMULPD Y8, a, a
#define ADDSCALED(at, a) VMULPD at(AX), Y8, Y9; VADDPD Y9, a, a
#define ABS(at, a) VANDNPD a, Y14, a
#define SQRT(at, a) VSQRTPD a, a

// VMINPD gives its second operand for NaN and for two zeros. Both orders together give Go's min.
#define LESSER(a) VMINPD Y9, a, Y10; VMINPD a, Y9, a; VORPD Y10, a, a
#define MIN(at, a) VMOVUPD at(AX), Y9; LESSER(a)
#define MAX(at, a) VXORPD at(AX), Y14, Y9; VXORPD Y14, a, a; LESSER(a); VXORPD Y14, a, a

// These follow QuickExp, on a with the sum s and the shifted exponent n. The order of CLAMP's operands lets NaN through.
#define CONSTANT(k) ·expTable+(32*k)(SB)
#define CLAMP(k, a, s, n) VMOVUPD CONSTANT(0), s; VMAXPD a, s, a; VMOVUPD CONSTANT(1), s; VMINPD a, s, a
#define SHIFT(k, a, s, n) VMULPD CONSTANT(2), a, n; VADDPD CONSTANT(3), n, n
#define REDUCE(k, a, s, n) VSUBPD CONSTANT(3), n, s; VMULPD CONSTANT(k), s, s; VSUBPD s, a, a
#define FIRST(k, a, s, n) VMOVUPD CONSTANT(k), s
#define TERM(k, a, s, n) VMULPD a, s, s; VADDPD CONSTANT(k), s, s
#define POWER(k, a, s, n) VPSLLQ $52, n, n; VMULPD n, s, a

// Four registers go abreast, so that no operation waits for the one before.
#define LOW(STEP, k) STEP(k, Y0, Y8, Y12); STEP(k, Y1, Y9, Y13); STEP(k, Y2, Y10, Y14); STEP(k, Y3, Y11, Y15)
#define HIGH(STEP, k) STEP(k, Y4, Y8, Y12); STEP(k, Y5, Y9, Y13); STEP(k, Y6, Y10, Y14); STEP(k, Y7, Y11, Y15)
#define EXP(FOUR) \
	FOUR(CLAMP, 0); FOUR(SHIFT, 0); FOUR(REDUCE, 4); FOUR(REDUCE, 5); FOUR(FIRST, 6); \
	FOUR(TERM, 7); FOUR(TERM, 8); FOUR(TERM, 9); FOUR(TERM, 10); FOUR(TERM, 11); FOUR(TERM, 12); \
	FOUR(TERM, 13); FOUR(TERM, 14); FOUR(TERM, 15); FOUR(TERM, 16); FOUR(TERM, 17); FOUR(TERM, 18); FOUR(POWER, 0)

#define SIGNBIT VPCMPEQQ Y14, Y14, Y14; VPSLLQ $63, Y14, Y14

#define OPERATION(name, index, STEP) \
	DATA operations<>+index*8(SB)/8, $name(SB); \
	TEXT name(SB), NOSPLIT|NOFRAME, $0; \
	VBROADCASTSD 8(SI), Y8; \
	EACH(STEP); \
	NEXT

OPERATION(load<>, 0, LOAD)
OPERATION(store<>, 1, STORE)
OPERATION(add<>, 2, ADD)
OPERATION(sub<>, 3, SUB)
OPERATION(subFrom<>, 4, SUBFROM)
OPERATION(mul<>, 5, MUL)
OPERATION(div<>, 6, DIV)
OPERATION(divInto<>, 7, DIVINTO)
OPERATION(min<>, 8, MIN)
OPERATION(max<>, 9, MAX)
OPERATION(scale<>, 10, SCALE)
OPERATION(addScaled<>, 11, ADDSCALED)
OPERATION(abs<>, 12, ABS)
OPERATION(sqrt<>, 13, SQRT)
DATA operations<>+14*8(SB)/8, $exp<>(SB)
GLOBL operations<>(SB), RODATA, $120

TEXT exp<>(SB), NOSPLIT|NOFRAME, $0
	EXP(LOW)
	EXP(HIGH)
	SIGNBIT
	NEXT

// func runAVX2(code []Instruction, vectors []Vector)
TEXT ·runAVX2(SB), NOSPLIT|NOFRAME, $0-48
	MOVQ     code_base+0(FP), SI
	MOVQ     code_len+8(FP), DX
	MOVQ     vectors_base+24(FP), DI
	SHLQ     $4, DX
	ADDQ     SI, DX
	LEAQ     operations<>(SB), R8
	SIGNBIT
	DISPATCH
