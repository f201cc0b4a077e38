/* Recursive descent over
 *     sum     = product {("+" | "-") product}
 *     product = signed {("*" | "/") signed}
 *     signed  = ("+" | "-") signed | atom ["^" signed]
 *     atom    = number | name | function "(" sum ["," sum] ")" | "(" sum ")"
 * Each rule returns its node, or NULL once the error is set. */
#include "base/text.h"
#include "job/formula_token.h"
#include "job/formula_tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { IN_POTENTIAL = 1 << FORMULA_POTENTIAL, IN_DRIVE = 1 << FORMULA_DRIVE, IN_BOTH = 3 };

static const struct word {
    const char *name;
    enum formula_op op;
    int roles;
    double number; /* a number's value, or what a logarithm is multiplied by */
} words[] = {
    {"u", OP_VARIABLE, IN_POTENTIAL, 0}, {"t", OP_VARIABLE, IN_DRIVE, 0},
    {"A", OP_AMPLITUDE, IN_DRIVE, 0},    {"omega", OP_OMEGA, IN_DRIVE, 0},
    {"Ω", OP_OMEGA, IN_DRIVE, 0},        {"ω", OP_OMEGA, IN_DRIVE, 0},
    {"pi", OP_NUMBER, IN_BOTH, M_PI},    {"π", OP_NUMBER, IN_BOTH, M_PI},
    {"sin", OP_SIN, IN_BOTH, 0},         {"cos", OP_COS, IN_BOTH, 0},
    {"tan", OP_TAN, IN_BOTH, 0},         {"asin", OP_ASIN, IN_BOTH, 0},
    {"acos", OP_ACOS, IN_BOTH, 0},       {"atan", OP_ATAN, IN_BOTH, 0},
    {"arcsin", OP_ASIN, IN_BOTH, 0},     {"arccos", OP_ACOS, IN_BOTH, 0},
    {"arctan", OP_ATAN, IN_BOTH, 0},     {"sinh", OP_SINH, IN_BOTH, 0},
    {"cosh", OP_COSH, IN_BOTH, 0},       {"tanh", OP_TANH, IN_BOTH, 0},
    {"sech", OP_SECH, IN_BOTH, 0},       {"asinh", OP_ASINH, IN_BOTH, 0},
    {"acosh", OP_ACOSH, IN_BOTH, 0},     {"atanh", OP_ATANH, IN_BOTH, 0},
    {"exp", OP_EXP, IN_BOTH, 0},         {"log", OP_LOG, IN_BOTH, 0},
    {"ln", OP_LOG, IN_BOTH, 0},          {"log10", OP_LOG, IN_BOTH, M_LOG10E},
    {"log2", OP_LOG, IN_BOTH, M_LOG2E},  {"sqrt", OP_SQRT, IN_BOTH, 0},
    {"abs", OP_ABS, IN_BOTH, 0},         {"pow", OP_POWER, IN_BOTH, 0},
    {"min", OP_MIN, IN_DRIVE, 0},        {"max", OP_MAX, IN_DRIVE, 0},
};

struct parser {
    const char *text;
    enum formula_role role;
    const char *const *constant_names;
    size_t constant_count;
    struct token token; /* the next one */
    int nesting;
    struct formula *formula;
};

typedef const struct formula_node *tree;

/* For "%.*s". */
#define SPELLING(token) (int)((token).end - (token).start), (token).start

static const struct word *find_word_in_any_case(const struct token *token)
{
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (token_is_name_in_any_case(token, words[i].name))
            return &words[i];
    return NULL;
}

/* A single letter keeps its case: U, T and a are natural names for constants. */
static const struct word *find_word(const struct token *token)
{
    const struct word *word = find_word_in_any_case(token);
    return word && (word->name[1] || token_is_name(token, word->name)) ? word : NULL;
}

bool formula_name_is_reserved(const char *name)
{
    return find_word(&(struct token){TOKEN_NAME, name, name + strlen(name), 0}) != NULL;
}

static const char *role_name(enum formula_role role)
{
    return role == FORMULA_POTENTIAL ? "potential" : "drive";
}

PRINTF_LIKE(3)
static tree refuse(const struct parser *parser, const struct token *at, const char *format, ...)
{
    char cause[FORMULA_MAX_BYTES * 2 + 200], line[ERROR_BYTES];
    va_list arguments;
    va_start(arguments, format);
    format_c_list(cause, sizeof cause, format, arguments);
    va_end(arguments);
    format_c(line, sizeof line, "%s \"%s\", column %zu: %s", role_name(parser->role), parser->text,
             token_column(at, parser->text), cause);
    for (char *c = line; *c; c++) /* one line, and no commands for the terminal */
        if ((unsigned char)*c < ' ' || *c == '\x7F')
            *c = ' ';
    error_set("%s", line);
    return NULL;
}

/* The next token cannot stand here; `wanted` could. */
static tree refuse_token(const struct parser *parser, const char *wanted)
{
    const struct token *token = &parser->token;
    if (token->kind == TOKEN_END)
        return refuse(parser, token, "the formula ends too soon; add %s", wanted);
    if (token->kind == TOKEN_STRAY)
        return refuse(parser, token,
                      "'%.*s' has no meaning here; use numbers, names, + - * / ^ and ( )",
                      SPELLING(*token));
    return refuse(parser, token, "unexpected '%.*s'; put %s here", SPELLING(*token), wanted);
}

static struct token advance(struct parser *parser)
{
    const struct token taken = parser->token;
    parser->token = token_read(taken.end);
    return taken;
}

/* Takes the token that must follow a complete expression. */
static bool expect(struct parser *parser, int kind, const char *wanted)
{
    const struct token found = parser->token;
    if (found.kind == kind)
        advance(parser);
    else if (found.kind == TOKEN_NUMBER || found.kind == TOKEN_NAME || found.kind == '(')
        refuse(parser, &found, "no operator before '%.*s'; write * to multiply", SPELLING(found));
    else if (found.kind == ',')
        refuse(parser, &found, "unexpected ','; write decimals with a point, or put %s here",
               wanted);
    else if (found.kind == ')' && kind == TOKEN_END)
        refuse(parser, &found, "this ')' closes nothing; remove it or add its '('");
    else
        refuse_token(parser, wanted);
    return found.kind == kind;
}

static tree add_node(struct parser *parser, struct formula_node node)
{
    node.varies = node.op == OP_VARIABLE || (node.left && node.left->varies) ||
                  (node.right && node.right->varies);
    parser->formula->nodes[parser->formula->count] = node;
    return &parser->formula->nodes[parser->formula->count++];
}

static tree add_number(struct parser *parser, const struct token *at, double number)
{
    if (!isfinite(number))
        return refuse(parser, at, "'%.*s' gives no finite number; check the values here",
                      SPELLING(*at));
    return add_node(parser, (struct formula_node){.op = OP_NUMBER, .number = number});
}

static tree add_operation(struct parser *parser, const struct token *at, enum formula_op op,
                          tree left, tree right)
{
    if (!left || (!right && formula_operands(op) == 2))
        return NULL;
    if (left->op == OP_NUMBER && (!right || right->op == OP_NUMBER))
        return add_number(parser, at, formula_apply(op, left->number, right ? right->number : 0));
    if (op == OP_DIVIDE && right->op == OP_NUMBER && right->number == 0)
        return refuse(parser, at, "division by zero; check the divisor");
    return add_node(parser, (struct formula_node){.op = op, .left = left, .right = right});
}

static tree parse_sum(struct parser *parser);

static tree parse_sum_before(struct parser *parser, int kind, const char *wanted)
{
    const tree sum = parse_sum(parser);
    return sum && expect(parser, kind, wanted) ? sum : NULL;
}

static tree parse_call(struct parser *parser, const struct token *name, const struct word *word)
{
    if (advance(parser).kind != '(')
        return refuse(parser, name, "%s is a function; write %s(...)", word->name, word->name);
    if (formula_operands(word->op) == 2) {
        const tree first = parse_sum_before(parser, ',', "',' and a second argument");
        const tree second = first ? parse_sum_before(parser, ')', "')'") : NULL;
        return add_operation(parser, name, word->op, first, second);
    }
    const tree call =
        add_operation(parser, name, word->op, parse_sum_before(parser, ')', "')'"), NULL);
    if (!call || word->number == 0)
        return call;
    return add_operation(parser, name, OP_MULTIPLY, call, add_number(parser, name, word->number));
}

static const char *variables(const struct parser *parser)
{
    return parser->role == FORMULA_POTENTIAL ? "u" : "t, A, omega";
}

static tree refuse_function(const struct parser *parser, const struct token *name)
{
    char known[400] = "";
    for (size_t i = 0, used = 0; i < sizeof words / sizeof *words; i++)
        if (formula_operands(words[i].op) && words[i].roles & 1 << parser->role)
            used += (size_t)format_c(known + used, sizeof known - used, " %s", words[i].name);
    return refuse(parser, name, "unknown function '%.*s'; use one of%s", SPELLING(*name), known);
}

static tree parse_constant(struct parser *parser, const struct token *name)
{
    for (size_t i = 0; i < parser->constant_count; i++)
        if (token_is_name(name, parser->constant_names[i]))
            return add_node(parser, (struct formula_node){.op = OP_CONSTANT, .constant = i});
    if (parser->token.kind == '(')
        return refuse_function(parser, name);
    if (token_is_name(name, "e") && parser->token.kind == '^')
        return refuse(parser, name, "unknown name 'e'; write exp(x) for e^x");
    const struct word *other_case = find_word_in_any_case(name);
    if (other_case && other_case->roles & 1 << parser->role)
        return refuse(parser, name, "unknown name '%.*s'; write %s, or add --param %.*s=VALUE",
                      SPELLING(*name), other_case->name, SPELLING(*name));
    return refuse(parser, name, "unknown name '%.*s'; use %s or pi, or add --param %.*s=VALUE",
                  SPELLING(*name), variables(parser), SPELLING(*name));
}

static tree parse_name(struct parser *parser)
{
    const struct token name = advance(parser);
    const struct word *word = find_word(&name);
    if (!word)
        return parse_constant(parser, &name);
    const bool allowed = word->roles & 1 << parser->role;
    if (!allowed && formula_operands(word->op))
        return refuse(parser, &name, "%s is for drives only; a potential must be differentiable",
                      word->name);
    if (!allowed)
        return refuse(parser, &name, "a %s cannot depend on %s; write it in %s",
                      role_name(parser->role), word->name, variables(parser));
    if (formula_operands(word->op))
        return parse_call(parser, &name, word);
    return add_node(parser, (struct formula_node){.op = word->op, .number = word->number});
}

static tree parse_atom(struct parser *parser)
{
    if (parser->token.kind == TOKEN_NAME)
        return parse_name(parser);
    if (parser->token.kind != TOKEN_NUMBER && parser->token.kind != '(')
        return refuse_token(parser, "a number, a name or '('");
    const struct token first = advance(parser);
    return first.kind == '(' ? parse_sum_before(parser, ')', "')'")
                             : add_number(parser, &first, first.number);
}

static tree parse_signed(struct parser *parser);

static tree parse_power(struct parser *parser)
{
    const tree base = parse_atom(parser);
    if (!base || parser->token.kind != '^')
        return base;
    const struct token caret = advance(parser);
    return add_operation(parser, &caret, OP_POWER, base, parse_signed(parser));
}

/* Every recursion passes through here. */
static tree parse_signed(struct parser *parser)
{
    const struct token first = parser->token;
    if (parser->nesting > FORMULA_MAX_NESTING)
        return refuse(parser, &first, "nested more than %d deep; simplify the formula",
                      FORMULA_MAX_NESTING);
    const bool has_sign = first.kind == '+' || first.kind == '-';
    if (has_sign)
        advance(parser);
    parser->nesting++;
    const tree operand = has_sign ? parse_signed(parser) : parse_power(parser);
    parser->nesting--;
    return first.kind == '-' ? add_operation(parser, &first, OP_NEGATE, operand, NULL) : operand;
}

static tree parse_product(struct parser *parser)
{
    tree product = parse_signed(parser);
    while (product && (parser->token.kind == '*' || parser->token.kind == '/')) {
        const struct token sign = advance(parser);
        product = add_operation(parser, &sign, sign.kind == '*' ? OP_MULTIPLY : OP_DIVIDE, product,
                                parse_signed(parser));
    }
    return product;
}

static tree parse_sum(struct parser *parser)
{
    tree sum = parse_product(parser);
    while (sum && (parser->token.kind == '+' || parser->token.kind == '-')) {
        const struct token sign = advance(parser);
        sum = add_operation(parser, &sign, sign.kind == '+' ? OP_ADD : OP_SUBTRACT, sum,
                            parse_product(parser));
    }
    return sum;
}

static tree parse_whole(struct parser *parser)
{
    const char *equals = strchr(parser->text, '=');
    if (equals)
        return refuse(parser, &(struct token){TOKEN_STRAY, equals, equals + 1, 0},
                      "'=' has no meaning here; write only the right-hand side, and give "
                      "constants with --param");
    return parse_sum_before(parser, TOKEN_END, "an operator");
}

supra_status formula_parse(const char *text, enum formula_role role,
                           const char *const *constant_names, size_t constant_count,
                           struct formula **formula)
{
    *formula = NULL;
    const size_t bytes = strlen(text);
    if (bytes > FORMULA_MAX_BYTES)
        return FAIL(SUPRA_ERROR_ARGUMENT,
                    "the %s is %zu bytes long, past the limit of %d; shorten it with --param",
                    role_name(role), bytes, FORMULA_MAX_BYTES);
    /* No token makes more nodes than it has bytes. */
    struct formula *parsed = calloc(1, sizeof *parsed + bytes * sizeof *parsed->nodes);
    if (!parsed)
        return FAIL_MEMORY();
    struct parser parser = {text, role,  constant_names, constant_count, token_read(text),
                            0,    parsed};
    parsed->root = parse_whole(&parser);
    if (!parsed->root) {
        free(parsed);
        return SUPRA_ERROR_ARGUMENT;
    }
    *formula = parsed;
    return SUPRA_OK;
}
