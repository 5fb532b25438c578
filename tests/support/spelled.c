// Rauzy induction. LF moves intervals of L to intervals of F, and each interval has a node that
// spells what the walk reads on that move. Cutting the last positions off joins two nodes.
#include "tests/support/spelled.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/suite.h"

#define PRIME ((UINT64_C(1) << 61) - 1)
#define BASE UINT64_C(0x123456789abcdef)

enum { MOST_NODES = 1 << 12 };

static uint64_t multiply(uint64_t a, uint64_t b)
{
    uint64_t product = 0;
    for (; b > 0; b /= 2, a = 2 * a % PRIME)
        product = (product + b % 2 * a) % PRIME;
    return product;
}

static size_t join(struct spelled *text, size_t left, size_t right)
{
    struct node a = text->nodes[left], b = text->nodes[right];
    text->nodes[text->count] =
        (struct node){left, right, a.length + b.length,
                      (a.hash + multiply(a.power, b.hash)) % PRIME, multiply(a.power, b.power)};
    return text->count++;
}

// Moves the last interval of an order to just after `winner`, and returns the place of that.
static size_t put_after(size_t *order, size_t last, size_t winner)
{
    size_t loser = order[last];
    for (; order[last - 1] != winner; last--)
        order[last] = order[last - 1];
    order[last] = loser;
    return last - 1;
}

enum spelling spelled_open(struct spelled *text, const r2z_run runs[SPELLED_RUNS])
{
    *text =
        (struct spelled){suite_allocate(MOST_NODES, sizeof *text->nodes), .count = SPELLED_RUNS};
    size_t in_l[SPELLED_RUNS], in_f[SPELLED_RUNS], nodes[SPELLED_RUNS];
    uint64_t widths[SPELLED_RUNS];
    for (size_t i = 0; i < SPELLED_RUNS; i++) {
        size_t rank = 0;
        for (size_t j = 0; j < SPELLED_RUNS; j++)
            rank += runs[j].symbol < runs[i].symbol || (runs[j].symbol == runs[i].symbol && j < i);
        in_l[i] = in_f[rank] = nodes[i] = i;
        widths[i] = runs[i].length;
        text->nodes[i] = (struct node){.length = 1, .hash = runs[i].symbol, .power = BASE};
        text->length += runs[i].length;
    }
    for (size_t last = SPELLED_RUNS - 1; last > 0;) {
        size_t l = in_l[last], f = in_f[last];
        if (l == f)
            return NO_BWT;
        if (text->count == MOST_NODES)
            return TOO_MANY_NODES;
        size_t both = join(text, nodes[f], nodes[l]);
        if (widths[l] < widths[f]) {
            widths[f] -= widths[l];
            nodes[l] = both;
            put_after(in_l, last, f);
            continue;
        }
        widths[l] -= widths[f];
        nodes[f] = both;
        size_t place = put_after(in_f, last, l);
        if (widths[l] == 0)
            memmove(in_f + place, in_f + place + 1, (last-- - place) * sizeof *in_f);
    }
    return text->nodes[text->count - 1].length == text->length-- ? SPELLED : NO_BWT;
}

uint64_t spelled_symbol(const struct spelled *text, uint64_t position)
{
    const struct node *node = &text->nodes[text->count - 1];
    for (uint64_t at = text->forward ? text->length - 1 - position : position; node->length > 1;) {
        const struct node *left = &text->nodes[node->left];
        node = at < left->length ? left : &text->nodes[node->right];
        at -= at < left->length ? 0 : left->length;
    }
    return node->hash;
}

// Of the walk's first symbols, which are fewer than all.
static struct node prefix(const struct spelled *text, uint64_t length)
{
    struct node result = {.power = 1};
    for (const struct node *node = &text->nodes[text->count - 1]; length > 0;) {
        const struct node *left = &text->nodes[node->left];
        if (length >= left->length) {
            result.hash = (result.hash + multiply(result.power, left->hash)) % PRIME;
            result.power = multiply(result.power, left->power);
            length -= left->length;
            node = &text->nodes[node->right];
        } else {
            node = left;
        }
    }
    return result;
}

bool spelled_equal(const struct spelled *text, uint64_t a, uint64_t b, uint64_t length)
{
    uint64_t hashes[2], powers[2];
    for (size_t i = 0; i < 2; i++) {
        uint64_t start = i == 0 ? a : b;
        start = text->forward ? text->length - start - length : start;
        struct node before = prefix(text, start);
        hashes[i] = (prefix(text, start + length).hash + PRIME - before.hash) % PRIME;
        powers[i] = before.power;
    }
    return multiply(hashes[0], powers[1]) == multiply(hashes[1], powers[0]);
}
