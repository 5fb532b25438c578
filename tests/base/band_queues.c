// The queue of a sweep gives each band back at its end, from wherever it was added.
#define WORD_BYTES 6
#include "base/keys.h"
#include "base/sweep/band_queue.h"
#include "tests/support/suite.h"

// It takes 18 bytes, so most are not aligned.
struct numbered_band {
    word end, number, complement;
};

// Band i is added when the top is at band adder[i], or else before the start or as it is gathered.
enum { BANDS = 100000, BEFORE_START = BANDS, WHEN_GATHERED };

struct trial {
    struct band_queue queue;
    size_t count, ungathered;
    uint64_t ends[BANDS]; // rising
    size_t adder[BANDS];
    size_t first_added[BANDS + 2], next_added[BANDS]; // lists by adder, which end at BANDS
};

static void put(void *room, const struct trial *trial, size_t i)
{
    struct numbered_band band = {trial->ends[i], i, WORD_MAX - i};
    STORED_PUT(room, 0, band);
}

static void gather(void *context)
{
    struct trial *trial = context;
    struct far_bands *far = &trial->queue.far;
    far_bands_gather(far, STORED(struct numbered_band));
    while (trial->ungathered > 0 &&
           trial->ends[trial->ungathered - 1] >> far->region_bits >= far->region) {
        size_t i = --trial->ungathered;
        if (trial->adder[i] == WHEN_GATHERED)
            put(far_bands_add_gathered(far, trial->ends[i], i % 2, STORED(struct numbered_band)),
                trial, i);
    }
}

// The ends lie in clusters of `spread` positions, so that the top both creeps and jumps.
static void plan(struct trial *trial, word n, word spread, uint64_t *seed)
{
    word cluster = 0;
    for (size_t i = 0; i < BANDS; i++) {
        if (i % (BANDS / 10) == 0)
            cluster = suite_random(seed, 1 << 24) * ((n - spread) >> 24);
        uint64_t random = suite_random(seed, 1 << 24) << 24 | suite_random(seed, 1 << 24);
        trial->ends[i] = i == 0 ? n : 1 + cluster + random % spread;
    }
    trial->ungathered = trial->count = (size_t)keys_sort(trial->ends, BANDS);
    for (size_t i = 0; i < BANDS + 2; i++)
        trial->first_added[i] = BANDS;
    for (size_t i = 0; i < trial->count; i++) {
        size_t adder = i + 1 + (size_t)suite_random(seed, UINT64_C(1) << suite_random(seed, 19));
        trial->adder[i] = adder = adder < trial->count ? adder : BEFORE_START + adder % 2;
        trial->next_added[i] = trial->first_added[adder];
        trial->first_added[adder] = i;
    }
}

static void sweep(struct trial *trial, word n, bool second_thread, uint64_t bands)
{
    struct band_queue *queue = &trial->queue;
    struct error error = {0};
    const size_t size = STORED(struct numbered_band);
    *queue =
        (struct band_queue){.gather = gather, .context = trial, .bands = bands, .shrinks = true};
    if (!band_queue_open(queue, n, size, second_thread, &error))
        abort();
    for (size_t i = trial->first_added[BEFORE_START]; i < BANDS; i = trial->next_added[i])
        put(far_bands_add(&queue->far, trial->ends[i], i % 2, size), trial, i);
    bool ok = band_queue_start(queue, size);
    for (size_t top = trial->count; ok && top-- > 0;) {
        word end = trial->ends[top];
        ok = !band_queue_leaves_block(queue, end) || band_queue_descend(queue, end, size);
        struct numbered_band band;
        STORED_GET(band, band_queue_at(queue, end, top % 2, size), 0);
        ok = ok && band.end == end && band.number == top && band.complement == WORD_MAX - top;
        for (size_t i = trial->first_added[top]; i < BANDS; i = trial->next_added[i])
            put(band_queue_add(queue, trial->ends[i], i % 2, size), trial, i);
    }
    band_queue_free(queue);
    CU_ASSERT(ok);
}

static void bands_come_back(void)
{
    static struct trial trial;
    static const unsigned bits[][2] = {{5, 5},   {14, 14}, {16, 16}, {20, 20}, {30, 17},
                                       {30, 30}, {34, 25}, {48, 20}, {48, 27}, {48, 48}};
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof bits / sizeof *bits; i++) {
        for (int second_thread = 0; second_thread < 2; second_thread++) {
            word n = low_mask(bits[i][0]);
            plan(&trial, n, low_mask(bits[i][1]), &seed);
            sweep(&trial, n, second_thread, UINT64_C(1) << (19 + suite_random(&seed, 6)));
        }
    }
}

enum { BUCKETS = 50, ENTRY_BYTES = 24 };

// Its entries count down from the last, and each has the bucket's number too.
static void empty_bucket(struct chunk_pool *pool, struct bucket *bucket, uint64_t number,
                         uint64_t count)
{
    bool ok = true;
    for (struct chunk chunk; bucket_take(bucket, pool, ENTRY_BYTES, &chunk);
         chunk_give_back(chunk, &pool->unused, ENTRY_BYTES))
        for (const uint8_t *entry = chunk.end; entry > chunk.first; entry -= ENTRY_BYTES)
            ok &= load_le(entry - 8, 8) == --count * BUCKETS + number;
    CU_ASSERT(ok && count == 0);
}

static void a_pool_that_shrinks_keeps_its_entries(void)
{
    struct error error = {0};
    struct chunk_pool pool;
    struct bucket buckets[BUCKETS] = {0};
    const struct bucket_row rows[] = {{buckets, 10}, {buckets + 10, BUCKETS - 10}};
    uint64_t counts[BUCKETS] = {0}, seed = 2;
    CU_ASSERT_FATAL(chunk_pool_open(&pool, &error));
    for (uint64_t kept = 0; kept < BUCKETS / 2; kept += 6) {
        for (size_t i = 0; i < 500000; i++) {
            uint64_t number = suite_random(&seed, BUCKETS);
            uint8_t *entry = bucket_add(&buckets[number], &pool, ENTRY_BYTES);
            store_le(entry + ENTRY_BYTES - 8, 8, counts[number]++ * BUCKETS + number);
        }
        for (uint64_t number = kept; number < BUCKETS; counts[number++] = 0)
            empty_bucket(&pool, &buckets[number], number, counts[number]);
        uint64_t used = pool.chunks - pool.unused.count;
        chunk_pool_shrink(&pool, rows, 2);
        CU_ASSERT(pool.chunks == used && pool.unused.count == 0);
    }
    for (uint64_t number = 0; number < BUCKETS; number++)
        empty_bucket(&pool, &buckets[number], number, counts[number]);
    chunk_pool_free(&pool);
}

CU_TestInfo suite_tests[] = {TEST(bands_come_back), TEST(a_pool_that_shrinks_keeps_its_entries),
                             CU_TEST_INFO_NULL};
