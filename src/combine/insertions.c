// Gathers suffixes one by one, and joins them whenever their number has doubled. So there are never
// many more than the runs, however many suffixes there are.
#include "combine/insertions.h"

void insertions_open(struct insertions *insertions, const struct lf_table *walked,
                     const struct lf_table *host, const struct team *team)
{
    *insertions = (struct insertions){.n = walked->n,
                                      .crowd = team->eager ? 0 : walked->rows + (1 << 18),
                                      .team = team,
                                      .lock = PTHREAD_MUTEX_INITIALIZER};
    insertions->first = records_add_field(&insertions->records, walked->n);
    insertions->length = records_add_field(&insertions->records, walked->longest);
    insertions->row = records_add_field(&insertions->records, walked->rows);
    insertions->gap = records_add_field(&insertions->records, host->n);
}

// Whatever lies between two suffixes of one gap and row belongs to those too, met yet or not.
bool insertions_join(struct insertions *insertions, struct team *team)
{
    if (!records_sort(&insertions->records, insertions->first, insertions->n, team))
        return false;
    const struct insertions self = *insertions;
    uint64_t count = min_u64(self.records.count, 1);
    for (uint64_t i = 1; i < self.records.count; i++) {
        uint8_t *last = record_at(&self.records, count - 1), *next = record_at(&self.records, i);
        if (field_get(last, self.gap) != field_get(next, self.gap) ||
            field_get(last, self.row) != field_get(next, self.row)) {
            record_copy(record_at(&self.records, count++), next, self.records.size);
            continue;
        }
        uint64_t length = field_get(next, self.first) + field_get(next, self.length) -
                          field_get(last, self.first);
        field_put(last, self.length, max_u64(length, field_get(last, self.length)));
    }
    insertions->records.count = count;
    insertions->crowd = max_u64(self.crowd, 2 * count);
    return true;
}

bool insertions_add(struct insertions *insertions, const struct insertion *some, size_t count,
                    struct error *error)
{
    struct records *records = &insertions->records;
    pthread_mutex_lock(&insertions->lock);
    // The other threads soon wait for the lock, so the sort may use as many.
    struct team sorters = {insertions->team->size, .error = error};
    bool ok = (records->count <= insertions->crowd || insertions_join(insertions, &sorters)) &&
              records_reserve(records, records->count + count, error);
    for (size_t i = 0; ok && i < count; i++) {
        uint8_t *record = record_at(records, records->count++);
        field_append(record, insertions->first, some[i].first);
        field_append(record, insertions->length, some[i].last + 1 - some[i].first);
        field_append(record, insertions->row, some[i].row);
        field_append(record, insertions->gap, some[i].gap);
    }
    pthread_mutex_unlock(&insertions->lock);
    return ok;
}
