/* Balanced (AVL) trees. The program makes the nodes, each of which begins with two links and a word for its balance. */
#include "arguments.h"
#include <string.h>

enum side { LEFT, RIGHT };
enum { ALLOWS_DUPLICATES = 1 };

struct tree {
    size_t width;
    dcl$procedure *compare, *allocate;
    void *key;
    /* A routine in Fortran takes the length of a CHARACTER key after its last argument, which may be either. */
    uintptr_t user, key_length;
    unsigned flags, status;
    char *node;
};

static char *load(const struct tree *tree, const char *link)
{
    char *node = NULL;
    memcpy(&node, link, tree->width);
    return node;
}

static void save(const struct tree *tree, char *link, char *node)
{
    memcpy(link, &node, tree->width);
}

#define LINK(node, side) ((node) + (side) * tree->width)
#define BALANCE(node) (*(short *)((node) + 2 * tree->width))

static int compare(const struct tree *tree, char *node)
{
    return tree->compare(tree->key, node, tree->user, tree->key_length);
}

/* The child on that side takes the node's place. */
static char *rotate(const struct tree *tree, char *link, enum side side)
{
    char *node = load(tree, link), *child = load(tree, LINK(node, side));
    save(tree, LINK(node, side), load(tree, LINK(child, !side)));
    save(tree, LINK(child, !side), node);
    save(tree, link, child);
    return child;
}

static void rebalance(const struct tree *tree, char *link, enum side heavy)
{
    const int lean = heavy == RIGHT ? 1 : -1;
    char *node = load(tree, link), *child = load(tree, LINK(node, heavy));
    BALANCE(node) = 0;
    if (BALANCE(child) != lean) {
        const char *middle = rotate(tree, LINK(node, heavy), !heavy);
        BALANCE(node) = BALANCE(middle) == lean ? -lean : 0;
        BALANCE(child) = BALANCE(middle) == -lean ? lean : 0;
    }
    char *top = rotate(tree, link, heavy);
    BALANCE(top) = 0;
}

/* Tells whether the subtree has grown higher. */
static int insert(struct tree *tree, char *link)
{
    char *node = load(tree, link);
    if (!node) {
        tree->status = tree->allocate(tree->key, &tree->node, tree->user, tree->key_length);
        if (!(tree->status & 1)) return 0;
        tree->status = tree->node ? LIB$_NORMAL : LIB$_INSVIRMEM;
        if (tree->node) memset(tree->node, 0, 2 * tree->width + sizeof(short));
        save(tree, link, tree->node);
        return tree->node != NULL;
    }
    const int order = compare(tree, node);
    if (order == 0 && !(tree->flags & ALLOWS_DUPLICATES)) {
        tree->node = node;
        tree->status = LIB$_KEYALRINS;
        return 0;
    }
    if (!insert(tree, LINK(node, order >= 0))) return 0;
    BALANCE(node) += order >= 0 ? 1 : -1;
    if (BALANCE(node) >= -1 && BALANCE(node) <= 1) return BALANCE(node) != 0;
    rebalance(tree, link, order >= 0);
    return 0;
}

static struct tree tree_of(const struct dcl$call *call, void *comparison, uintptr_t user)
{
    const uintptr_t key_length = call->length_count ? call->lengths[0] : 0;
    return (struct tree){ address_size(call), comparison, NULL, ARGUMENT(1), user ? user : key_length, key_length };
}

ROUTINE(lib$insert_tree)
{
    struct tree tree = tree_of(call, ARGUMENT(3), call->argument[6]);
    ADDRESS_AT(root, ARGUMENT(0));
    OPTIONAL(unsigned char, flags, 2, 0);
    if (!ARGUMENT(3) || !ARGUMENT(4)) return LIB$_WRONUMARG;
    tree.allocate = ARGUMENT(4);
    tree.flags = flags;
    insert(&tree, ARGUMENT(0));
    if (tree.status & 1) CHECK(store_address(call, ARGUMENT(5), tree.node));
    return tree.status;
}

ROUTINE(lib$lookup_tree)
{
    const struct tree whole = tree_of(call, ARGUMENT(2), 0), *tree = &whole;
    ADDRESS_AT(node, ARGUMENT(0));
    if (!ARGUMENT(2)) return LIB$_WRONUMARG;
    for (int order; node && (order = compare(tree, node)) != 0;) node = load(tree, LINK(node, order > 0));
    if (!node) return LIB$_KEYNOTFOU;
    CHECK(store_address(call, ARGUMENT(3), node));
    return LIB$_NORMAL;
}

/* The right link is read first, since the action may free its node. */
static unsigned traverse(const struct tree *tree, char *node, dcl$procedure *action)
{
    for (char *right; node; node = right) {
        right = load(tree, LINK(node, RIGHT));
        CHECK(traverse(tree, load(tree, LINK(node, LEFT)), action));
        CHECK(action(node, tree->user));
    }
    return LIB$_NORMAL;
}

ROUTINE(lib$traverse_tree)
{
    const struct tree tree = tree_of(call, NULL, call->argument[2]);
    ADDRESS_AT(root, ARGUMENT(0));
    return ARGUMENT(1) ? traverse(&tree, root, ARGUMENT(1)) : LIB$_WRONUMARG;
}
