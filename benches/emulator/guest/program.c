/* The program that the emulators run. It has no constants in memory, and its data starts at zero. */

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned int u32;
typedef unsigned long u64;

enum { NUMBERS = 1000, TEXT = 2000, SIEVE = 4000, SIDE = 16, SLOTS = 512, WORD = 24 };

struct node { struct node *left, *right; int key; };

static int numbers[NUMBERS];
static u8 text[TEXT];
static u8 composite[SIEVE];
static short first[SIDE][SIDE], second[SIDE][SIDE];
static struct node nodes[NUMBERS];
static u16 counts[SLOTS];
static u32 hashes[SLOTS];
static u64 state;

static u32 next(void) {
    state ^= state << 13;
    state ^= state >> 7;
    state ^= state << 17;
    return state >> 20;
}

static void quicksort(int *low, int *high) {
    while (low < high) {
        int pivot = low[(high - low) / 2], *up = low, *down = high;
        while (up <= down) {
            while (*up < pivot) up++;
            while (*down > pivot) down--;
            if (up <= down) {
                int moved = *up;
                *up++ = *down;
                *down-- = moved;
            }
        }
        quicksort(low, down);
        low = up;
    }
}

static u64 sort(void) {
    u64 sum = 0;
    for (int at = 0; at < NUMBERS; at++) numbers[at] = next();
    quicksort(numbers, numbers + NUMBERS - 1);
    for (int at = 0; at < NUMBERS; at++) sum = sum * 31 + numbers[at];
    return sum;
}

static u64 depths(struct node *node, u64 depth) {
    return node ? depth + depths(node->left, depth + 1) + depths(node->right, depth + 1) : 0;
}

static u64 tree(void) {
    struct node *root = 0;
    for (struct node *node = nodes; node < nodes + NUMBERS; node++) {
        struct node **link = &root;
        node->key = next() % 10007;
        while (*link) link = node->key < (*link)->key ? &(*link)->left : &(*link)->right;
        *link = node;
    }
    return depths(root, 1);
}

static u64 crc(void) {
    u32 sum = ~0u;
    for (int at = 0; at < TEXT; at++) {
        text[at] = next() % 4 ? 'a' + next() % 5 : ' ';
        sum ^= text[at];
        for (int bit = 0; bit < 8; bit++) sum = sum >> 1 ^ (0xedb88320 & -(sum & 1));
    }
    return ~sum;
}

static u64 count_words(void) {
    u64 sum = 0;
    u32 hash = 0;
    for (int at = 0; at < TEXT; at++) {
        if (text[at] != ' ') {
            hash = (hash ^ text[at]) * 16777619;
        } else if (hash) {
            u32 slot = hash % SLOTS;
            while (counts[slot] && hashes[slot] != hash) slot = (slot + 1) % SLOTS;
            hashes[slot] = hash;
            sum += ++counts[slot] * slot;
            hash = 0;
        }
    }
    return sum;
}

static u64 edit_distance(const u8 *from, const u8 *to) {
    u8 row[WORD + 1];
    for (int column = 0; column <= WORD; column++) row[column] = column;
    for (int line = 0; line < WORD; line++) {
        int diagonal = row[0]++;
        for (int column = 0; column < WORD; column++) {
            int least = diagonal + (from[line] != to[column]);
            diagonal = row[column + 1];
            if (diagonal + 1 < least) least = diagonal + 1;
            if (row[column] + 1 < least) least = row[column] + 1;
            row[column + 1] = least;
        }
    }
    return row[WORD];
}

static u64 sieve(void) {
    u64 sum = 0;
    for (long number = 2; number < SIEVE; number++) {
        if (composite[number]) continue;
        sum += number;
        for (long multiple = number * number; multiple < SIEVE; multiple += number) composite[multiple] = 1;
    }
    return sum;
}

static u64 matrices(void) {
    u64 sum = 0;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            first[row][column] = next();
            second[row][column] = next();
        }
    }
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            long cell = 0;
            for (int at = 0; at < SIDE; at++) cell += first[row][at] * second[at][column];
            sum = sum * 3 + (cell >> 4);
        }
    }
    return sum;
}

static u64 gcd(u64 larger, u64 smaller) {
    return smaller ? gcd(smaller, larger % smaller) : larger;
}

u64 run(u64 seed) {
    state = seed;
    u64 sum = sort();
    sum = sum * 33 + tree();
    sum = sum * 33 + crc();
    sum = sum * 33 + count_words();
    for (int at = 0; at < 10 * WORD; at += WORD) sum = sum * 33 + edit_distance(text + at, text + at + WORD);
    sum = sum * 33 + sieve();
    sum = sum * 33 + matrices();
    for (int at = 0; at < 300; at++) sum = sum * 33 + gcd(sum, next());
    return sum;
}

#ifdef __riscv
/* The seed comes in a0, and the result is left there. */
__asm__(".section .text.startup\n.globl _start\n_start: li sp, 0x10000\ncall run\necall");
#else
#include <stdio.h>
int main(void) { printf("%#lx\n", run(1)); }
#endif
