// The number d_k of distinct substrings of each length k, from the links.
//
// A substring of length k starts each suffix that has k symbols before its end marker, and is new
// in sorted order unless the suffix's LCP reaches k. So d_k counts the LCPs below k, less the
// suffixes shorter than k. A link has one LCP of each value in a range, and a string one suffix of
// each length up to its own. Hence d_k is linear between the ends of those ranges, and d_k / k
// peaks at one.
//
// Where only k-mers without a gap count, a suffix is new for the k above its LCP and up to its next
// gap. All the common prefixes of a link end at one time. So the suffixes that are new for any k
// are those after the link's last gap, and each is so for as many k as that time lies before the
// next gap. Under LF the same holds backwards, of the prefixes and their common suffixes.
#include "base/keys.h"
#include "base/records.h"
#include "index/strings.h"
#include "measure/gaps.h"

// Ends below this are counted, and the rest are sorted.
enum { COUNTED_ENDS = 1 << 16, LINKS_PER_REPORT = 1 << 18 };

// How the slope of d_k changes with k. The slope is counted modulo 2^64.
struct bends {
    uint64_t *counted;
    uint64_t counted_below;
    struct records listed;
    struct field k, falls;
    struct error *error;
};

static bool add_bend(struct bends *bends, uint64_t k, bool falls)
{
    if (k < bends->counted_below) {
        bends->counted[k] += falls ? UINT64_MAX : 1;
        return true;
    }
    if (!records_reserve(&bends->listed, bends->listed.count + 1, bends->error))
        return false;
    uint8_t *bend = record_at(&bends->listed, bends->listed.count++);
    field_put(bend, bends->k, k);
    field_put(bend, bends->falls, falls);
    return true;
}

// Adds 1 to d_k for each k above each of `count` neighbouring LCPs, or takes that away.
static bool add_lcps(struct bends *bends, uint64_t least, uint64_t count, bool takes_away)
{
    return add_bend(bends, least, takes_away) && add_bend(bends, least + count, !takes_away);
}

// No k above `most` is asked for, which keeps the searches short.
static bool add_without_gaps(struct bends *bends, const r2z_index *index, const struct gaps *gaps,
                             struct link link, uint64_t low, uint64_t most)
{
    if (link.lcp >= most)
        return true;
    uint64_t length = params_length(&index->params), count = min_u64(link.width, most - link.lcp);
    uint64_t clear, reach; // the times without a gap on the suffixes' side of that end, and beyond
    if (params_forward(&index->params)) {
        uint64_t end = low + link.width - 1 + link.lcp;
        if (end >= index->params.n)
            return index_refuse(index, SECTION_LINKS, 0, bends->error);
        clear = end - gaps_after_last(gaps, end - link.lcp - (count - 1), end);
        reach = gaps_first(gaps, end, max_u64(min_u64(end + most, length), end)) - end;
    } else {
        if (link.lcp > low)
            return index_refuse(index, SECTION_LINKS, 0, bends->error);
        uint64_t start = low - link.lcp;
        clear = gaps_first(gaps, start, low + count - 1) - start;
        reach = start - gaps_after_last(gaps, start - min_u64(start, most), start);
    }
    if (clear < link.lcp)
        return true;
    count = clear - link.lcp + 1;
    return add_lcps(bends, link.lcp, count, false) &&
           add_lcps(bends, link.lcp + reach, count, true);
}

// With `gaps`, only for the k-mers without one, of a length up to `most`.
static bool add_links(struct bends *bends, const r2z_index *index, const struct gaps *gaps,
                      uint64_t most, uint64_t *longest, const r2z_monitor *monitor)
{
    const struct links *links = index_links(index);
    uint64_t done = 0;
    for (unsigned list = 0; list < 2; list++) {
        struct link_reader reader = links_open_list(links, list);
        for (struct link link; reader.left > 0;) {
            if (!links_read(&reader, &link))
                return index_refuse(index, SECTION_LINKS, 0, bends->error);
            *longest = max_u64(*longest, link.lcp + link.width - 1);
            if (!(gaps != NULL
                      ? add_without_gaps(bends, index, gaps, link, link_time(link, list), most)
                      : add_lcps(bends, link.lcp, link.width, false)) ||
                (++done % LINKS_PER_REPORT == 0 &&
                 !monitor_progress(monitor, "measuring", done, index->info.links, bends->error)))
                return false;
        }
    }
    return true;
}

static bool add_strings(struct bends *bends, const r2z_index *index)
{
    struct string_reader reader = strings_open(index, bends->error);
    for (struct string string; strings_next(&reader, &string);)
        for (uint64_t strand = 0; strand <= index->info.both_strands; strand++)
            if (!add_lcps(bends, 0, string.length + 1, true))
                return false;
    return !reader.failed;
}

// Whether a / b < c / d, exactly, by their continued fractions.
static bool ratio_less(uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
    while (a / b == c / d) {
        uint64_t left = a % b;
        uint64_t right = c % d;
        if (left == 0 || right == 0)
            return left < right;
        a = d;
        c = b;
        b = right;
        d = left;
    }
    return a / b < c / d;
}

struct question {
    uint64_t k;
    size_t number;
};

// Follows d_k upwards in k.
struct curve {
    uint64_t k, distinct, slope;
    r2z_measures *measures;
    const struct question *question, *questions_end; // by k
    uint64_t *answers;
};

static void follow_to(struct curve *curve, uint64_t k)
{
    for (; curve->question < curve->questions_end && curve->question->k <= k; curve->question++)
        curve->answers[curve->question->number] =
            curve->distinct + (curve->question->k - curve->k) * curve->slope;
    curve->distinct += (k - curve->k) * curve->slope;
    curve->k = k;
    r2z_measures *best = curve->measures;
    if (curve->distinct > 0 &&
        (best->delta_k == 0 ||
         ratio_less(best->delta_distinct, best->delta_k, curve->distinct, k))) {
        best->delta_k = k;
        best->delta_distinct = curve->distinct;
    }
}

static void follow(struct curve *curve, const struct bends *bends)
{
    for (uint64_t k = 0; k < bends->counted_below; k++) {
        follow_to(curve, k);
        curve->slope += bends->counted[k];
    }
    for (uint64_t i = 0; i < bends->listed.count; i++) {
        uint64_t k = records_get(&bends->listed, i, bends->k);
        if (k > curve->k)
            follow_to(curve, k);
        curve->slope += records_get(&bends->listed, i, bends->falls) ? UINT64_MAX : 1;
    }
    // Past the longest string there is no substring.
    for (; curve->question < curve->questions_end; curve->question++)
        curve->answers[curve->question->number] = 0;
}

static bool ask(struct question *questions, const uint64_t *lengths, size_t count,
                struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (lengths[i] == 0)
            return FAIL(error, R2Z_USAGE, NULL, "a substring's length is at least 1");
        questions[i] = (struct question){lengths[i], i};
    }
    keys_sort_by(questions, count, sizeof *questions, 1);
    return true;
}

// Follows the curve of all the substrings, or with `gaps` that of the k-mers without one.
static bool measure(const r2z_index *index, const struct gaps *gaps, struct curve curve,
                    const r2z_monitor *monitor, struct error *error)
{
    uint64_t n = index->params.n, most = gaps != NULL ? min_u64(curve.questions_end[-1].k, n) : 0;
    struct bends bends = {.counted_below = min_u64(n + 1, COUNTED_ENDS), .error = error};
    bends.k = records_add_field(&bends.listed, n + most + 1);
    bends.falls = records_add_field(&bends.listed, 1);
    bends.counted = memory_new(bends.counted_below, sizeof *bends.counted, error);
    struct stage stage = {monitor, "measuring", 0, error};
    bool ok = bends.counted != NULL &&
              add_links(&bends, index, gaps, most, &curve.measures->longest_repeat, monitor) &&
              (gaps != NULL || add_strings(&bends, index)) &&
              records_sort_alone(&bends.listed, bends.k, n + most + 1, stage);
    if (ok)
        follow(&curve, &bends);
    memory_free(bends.counted);
    records_free(&bends.listed);
    return ok;
}

r2z_status r2z_measure(const r2z_index *index, const r2z_convert_options *options,
                       r2z_measures *measures, const uint64_t *lengths, uint64_t *distinct,
                       size_t count, const r2z_monitor *monitor, r2z_error *error)
{
    struct error failure = {.subject = index->file.name};
    r2z_convert_options own = options != NULL ? *options : (r2z_convert_options){0};
    r2z_measures whole = {0}, unused = {0};
    struct gaps gaps = {0};
    struct question *questions = memory_new(count, sizeof *questions, &failure);
    bool ok = questions != NULL &&
              index_check_own_bwt(index, "counting its substrings", &failure) &&
              index_check_links(index, "counting its substrings", &failure) &&
              call_check_threads(own.threads, &failure) &&
              ask(questions, lengths, count, &failure) && strings_check(index, monitor, &failure) &&
              check_section(index, SECTION_LINKS, monitor, &failure) &&
              (count == 0 || gaps_open(&gaps, index, own.acgt, &failure));
    struct curve curve = {.measures = &whole,
                          .question = questions,
                          .questions_end = questions + count,
                          .answers = distinct};
    if (measures != NULL || !gaps.are_possible)
        ok = ok && measure(index, NULL, curve, monitor, &failure);
    curve.measures = &unused;
    if (ok && gaps.are_possible && gaps_find(&gaps, index, own.threads, monitor))
        measure(index, &gaps, curve, monitor, &failure);
    if (measures != NULL)
        *measures = whole;
    memory_free(questions, gaps.entries);
    return call_end(&failure, error);
}
