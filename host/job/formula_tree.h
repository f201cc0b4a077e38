/* The inside of a formula, for the code that evaluates it or turns it into a kernel. */
#ifndef SUPRA_JOB_FORMULA_TREE_H
#define SUPRA_JOB_FORMULA_TREE_H

#include "job/formula.h"

/* In order of how many operands they take. */
enum formula_op {
    OP_NUMBER,
    OP_VARIABLE, /* u or t */
    OP_AMPLITUDE,
    OP_OMEGA,
    OP_CONSTANT,

    OP_NEGATE,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_SECH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_EXP,
    OP_LOG,
    OP_SQRT,
    OP_ABS,

    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_COUNT
};

static inline int formula_operands(enum formula_op op)
{
    return op < OP_NEGATE ? 0 : op < OP_ADD ? 1 : 2;
}

struct formula_node {
    enum formula_op op;
    const struct formula_node *left, *right; /* NULL where there is no such operand */
    double number;                           /* finite; parts made of numbers alone are folded */
    bool varies;                             /* with u or t */
    size_t constant;                         /* index into chain.constants */
};

struct formula {
    const struct formula_node *root;
    size_t count;
    struct formula_node nodes[]; /* operands come before their operation */
};

/* Whether a power is better done by multiplying. */
bool formula_is_whole_exponent(double exponent);

/* The operation on plain numbers. One that takes a single operand ignores `y`. */
double formula_apply(enum formula_op op, double x, double y);

/* The value of a part, with `variable` for u or t. */
double formula_value(const struct formula_node *node, const struct chain *chain, double variable);

#endif
