// Writes the arrays of Nishimoto and Tabei's paper, under its letters and in its coordinates.
//
// The paper counts from 1, and has a run where the index may have several rows. It numbers the runs
// by L, and the *subarrays* of the suffix array, which are their images under LF, by F. The index
// holds times where the paper holds SA values. spec/algorithms.md has the rules.

#include "base/records.h"
#include "dump/dump.h"

struct paper_dump {
    const r2z_index *index;
    const r2z_monitor *monitor;
    FILE *file;
    struct records subarrays; // by Z, once they are sorted
    struct field z, run, first_row;
    struct error error;
};

static struct move row_at(const struct paper_dump *self, uint64_t row)
{
    return table_get(index_table(self->index), row);
}

static uint64_t start_in_l(const struct paper_dump *self, uint64_t row)
{
    uint64_t last = self->index->params.rows - 1;
    return predecessor_get(index_set(self->index, SECTION_L_STARTS), min_u64(row, last));
}

// The row after the run that starts with this one. Each end marker is a run of its own.
static uint64_t run_end(const struct paper_dump *self, uint64_t row)
{
    const struct params *params = &self->index->params;
    uint64_t symbol = row_at(self, row++).symbol;
    while (row < params->rows && symbol != params->marker && row_at(self, row).symbol == symbol)
        row++;
    return row;
}

// The SA value of the position to which LF takes the walk at this time. The walk is a cycle, so its
// last step leads to the value n.
static uint64_t value_after(const struct paper_dump *self, uint64_t time)
{
    uint64_t n = self->index->params.n;
    return time < n - 1 ? n - 1 - time : n;
}

static void print_letter(const struct paper_dump *self, uint64_t symbol)
{
    uint64_t value = index_value(self->index, symbol);
    if (symbol == self->index->params.marker)
        fputc('$', self->file);
    else if (value > ' ' && value <= '~' && value != '$')
        fputc((int)value, self->file);
    else
        fprintf(self->file, "<%" PRIu64 ">", value);
}

static void print_inverse_array(const struct paper_dump *self)
{
    fputs("# The inverse array\ni\tW\n", self->file);
    for (uint64_t symbol = 0; symbol < self->index->params.sigma; symbol++) {
        fprintf(self->file, "%" PRIu64 "\t", symbol + 1);
        print_letter(self, symbol);
        fputc('\n', self->file);
    }
}

// It also lists the subarrays.
static bool print_runs(struct paper_dump *self)
{
    const struct params *params = &self->index->params;
    if (!records_reserve(&self->subarrays, params->rows, &self->error))
        return false;
    fputs("\n# The shrunk RLBWT\ni\tE\tE'\tlength\tB\n", self->file);
    for (uint64_t row = 0, end; row < params->rows && !ferror(self->file); row = end) {
        end = run_end(self, row);
        struct move head = row_at(self, row);
        uint64_t start = start_in_l(self, row);
        uint64_t image = start_in_l(self, head.to.row) + head.to.offset;
        if (image >= params->n)
            return index_refuse(self->index, SECTION_MOVES, 0, &self->error);
        uint8_t *subarray = record_at(&self->subarrays, self->subarrays.count++);
        field_put(subarray, self->z, image + 1);
        field_put(subarray, self->run, self->subarrays.count);
        field_put(subarray, self->first_row, row);
        fprintf(self->file, "%" PRIu64 "\t", self->subarrays.count);
        print_letter(self, head.symbol);
        fprintf(self->file, "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", head.symbol + 1,
                (end < params->rows ? start_in_l(self, end) : params->n) - start, start + 1);
    }
    return true;
}

// M of the subarray whose run starts with this row.
static uint64_t max_value(const struct paper_dump *self, uint64_t row)
{
    const r2z_index *index = self->index;
    uint64_t value = 0;
    for (uint64_t end = run_end(self, row); row < end; row++) {
        uint64_t rank = index_f_rank(index, row_at(self, row).symbol, row);
        uint64_t time =
            packed_get(index_array(index, SECTION_EARLIEST), min_u64(rank, index->params.rows - 1));
        value = max_u64(value, value_after(self, time));
    }
    return value;
}

static void print_subarrays(const struct paper_dump *self)
{
    fputs("\n# The partitioned suffix array\ni\tX\tZ\tM\n", self->file);
    for (uint64_t i = 0; i < self->subarrays.count && !ferror(self->file); i++)
        fprintf(self->file, "%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", i + 1,
                records_get(&self->subarrays, i, self->run),
                records_get(&self->subarrays, i, self->z),
                max_value(self, records_get(&self->subarrays, i, self->first_row)));
}

// An entry of the open or the close array.
struct paper_pair {
    int64_t value; // -1 if the subarray has no value of k or more
    uint64_t position;
};

static void print_open_close(const struct paper_dump *self, uint64_t split)
{
    const r2z_index *index = self->index;
    const struct packed flanks = index_view(index, SECTION_OPEN_CLOSE, split).array;
    const struct packed stamps = index_view(index, SECTION_TIMES, split).array;
    uint64_t n = index->params.n;
    fprintf(self->file, "\n# Split %" PRIu64 ": k = %" PRIu64 "\ni\tM^open\tM^close\n", split,
            n - index_split(index, split).time);
    for (uint64_t i = 0; i < self->subarrays.count && !ferror(self->file); i++) {
        uint64_t row = records_get(&self->subarrays, i, self->first_row);
        uint64_t z = records_get(&self->subarrays, i, self->z);
        struct paper_pair open = {-1, n + 1}, close = {-1, 0};
        // The walk starts at the value n, so no step has led there and no row has noted it.
        if (row_at(self, row).symbol == index->params.marker && max_value(self, row) == n)
            open = close = (struct paper_pair){(int64_t)n, z};
        for (uint64_t end = run_end(self, row); flanks.count > 0 && row < end; row++) {
            uint64_t length = row_at(self, row).length;
            if (packed_get(&flanks, 2 * row) > 0) {
                if (open.value < 0)
                    open = (struct paper_pair){
                        (int64_t)value_after(self, packed_get(&stamps, 2 * row) - 1),
                        z + length - packed_get(&flanks, 2 * row)};
                close = (struct paper_pair){
                    (int64_t)value_after(self, packed_get(&stamps, 2 * row + 1) - 1),
                    z + packed_get(&flanks, 2 * row + 1) - 1};
            }
            z += length;
        }
        fprintf(self->file, "%" PRIu64 "\t(%" PRId64 ", %" PRIu64 ")\t(%" PRId64 ", %" PRIu64 ")\n",
                i + 1, open.value, open.position, close.value, close.position);
    }
}

static r2z_status print_all(void *context, FILE *file, r2z_error *error)
{
    struct paper_dump *self = context;
    const struct params *params = &self->index->params;
    struct stage stage = {self->monitor, "dumping", params->splits, &self->error};
    self->file = file;
    if (!check_whole_index(self->index, self->monitor, &self->error))
        return call_end(&self->error, error);
    print_inverse_array(self);
    if (print_runs(self) && records_sort_alone(&self->subarrays, self->z, params->n, stage)) {
        print_subarrays(self);
        for (uint64_t split = 0; split < params->splits && stage_report(&stage, split); split++)
            print_open_close(self, split);
    }
    return call_end(&self->error, error);
}

static bool has_the_arrays(const r2z_index *index, struct error *error)
{
    if (params_forward(&index->params))
        return FAIL_WITH(error, R2Z_CAUSE_FORWARD, R2Z_LIMIT, NULL,
                         "a forward index does not hold the paper's arrays");
    return index_check_table(index, "dumping the paper's arrays", error);
}

r2z_status dump_paper(const r2z_index *index, const char *output, bool force,
                      const r2z_monitor *monitor, r2z_error *error)
{
    struct paper_dump self = {index, monitor, .error.subject = index->file.name};
    if (!has_the_arrays(index, &self.error))
        return call_end(&self.error, error);
    self.z = records_add_field(&self.subarrays, index->params.n);
    self.run = records_add_field(&self.subarrays, index->params.rows);
    self.first_row = records_add_field(&self.subarrays, index->params.rows);
    r2z_status status =
        r2z_report_file(index, "text", output, force, print_all, &self, monitor, error);
    records_free(&self.subarrays);
    return status;
}
