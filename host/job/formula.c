/* Values and properties of a parsed formula. */
#include "job/formula_tree.h"

#include <math.h>
#include <stdlib.h>

static double sech(double x)
{
    return 1 / cosh(x);
}

bool formula_is_whole_exponent(double exponent)
{
    return fabs(exponent) <= 64 && exponent == floor(exponent);
}

double formula_apply(enum formula_op op, double x, double y)
{
    static double (*const functions[OP_COUNT])(double) = {
        [OP_SIN] = sin,     [OP_COS] = cos,   [OP_TAN] = tan,     [OP_ASIN] = asin,
        [OP_ACOS] = acos,   [OP_ATAN] = atan, [OP_SINH] = sinh,   [OP_COSH] = cosh,
        [OP_TANH] = tanh,   [OP_SECH] = sech, [OP_ASINH] = asinh, [OP_ACOSH] = acosh,
        [OP_ATANH] = atanh, [OP_EXP] = exp,   [OP_LOG] = log,     [OP_SQRT] = sqrt,
        [OP_ABS] = fabs};
    switch (op) {
    case OP_NEGATE:
        return -x;
    case OP_ADD:
        return x + y;
    case OP_SUBTRACT:
        return x - y;
    case OP_MULTIPLY:
        return x * y;
    case OP_DIVIDE:
        return x / y;
    case OP_POWER:
        return pow(x, y);
    case OP_MIN:
        return fmin(x, y);
    case OP_MAX:
        return fmax(x, y);
    default:
        return functions[op](x);
    }
}

double formula_value(const struct formula_node *node, const struct chain *chain, double variable)
{
    switch (node->op) {
    case OP_NUMBER:
        return node->number;
    case OP_VARIABLE:
        return variable;
    case OP_AMPLITUDE:
        return chain->amplitude;
    case OP_OMEGA:
        return chain->omega;
    case OP_CONSTANT:
        return chain->constants[node->constant];
    default:
        return formula_apply(node->op, formula_value(node->left, chain, variable),
                             node->right ? formula_value(node->right, chain, variable) : 0);
    }
}

double formula_drive(const struct formula *drive, const struct chain *chain, double t)
{
    return formula_value(drive->root, chain, t);
}

static bool has_leaf(const struct formula *formula, enum formula_op op, size_t constant)
{
    for (size_t i = 0; i < formula->count; i++)
        if (formula->nodes[i].op == op && formula->nodes[i].constant == constant)
            return true;
    return false;
}

bool formula_uses_constant(const struct formula *formula, size_t index)
{
    return has_leaf(formula, OP_CONSTANT, index);
}

bool formula_uses_amplitude(const struct formula *drive)
{
    return has_leaf(drive, OP_AMPLITUDE, 0);
}

bool formula_uses_omega(const struct formula *drive)
{
    return has_leaf(drive, OP_OMEGA, 0);
}

/* f(−u) = parity · f(u), so parities multiply as the functions do. */
enum { ODD = -1, NEITHER = 0, EVEN = 1 };

static int power_parity(int base, const struct formula_node *exponent)
{
    if (base == EVEN || exponent->op != OP_NUMBER)
        return base == EVEN ? EVEN : NEITHER;
    const double remainder = fabs(fmod(exponent->number, 2));
    return remainder == 0 ? base * base : remainder == 1 ? base : NEITHER;
}

static int parity(const struct formula_node *node)
{
    if (!node->left)
        return node->op == OP_VARIABLE ? ODD : EVEN;
    const int left = parity(node->left), right = node->right ? parity(node->right) : EVEN;
    switch (node->op) {
    case OP_ADD:
    case OP_SUBTRACT:
        return left == right ? left : NEITHER;
    case OP_MULTIPLY:
    case OP_DIVIDE:
        return left * right;
    case OP_POWER:
        return node->right && right == EVEN ? power_parity(left, node->right) : NEITHER;
    case OP_COS:
    case OP_COSH:
    case OP_SECH:
    case OP_ABS:
        return left * left;
    case OP_NEGATE:
    case OP_SIN:
    case OP_TAN:
    case OP_ASIN:
    case OP_ATAN:
    case OP_SINH:
    case OP_TANH:
    case OP_ASINH:
    case OP_ATANH:
        return left;
    default:
        return left == EVEN && right == EVEN ? EVEN : NEITHER;
    }
}

bool formula_is_even(const struct formula *potential)
{
    return parity(potential->root) == EVEN;
}

void formula_destroy(struct formula *formula)
{
    free(formula);
}
