// Sets up the open/close arrays as they stand at a split.
#include "convert/open_close.h"

bool open_close_load(struct open_close *open_close, const r2z_index *index, uint64_t split,
                     struct error *error)
{
    const struct params *params = &index->params;
    *open_close = (struct open_close){
        .value_bytes = params_open_close_bytes(params),
        .stamp_bytes = params->n <= UINT32_MAX && params->row_bytes == 8 ? 4 : 8,
        .split_stamps = index_view(index, SECTION_TIMES, split).array};
    open_close->stamps = memory_new(2 * params->rows, open_close->stamp_bytes, error);
    if (open_close->stamps == NULL)
        return false;
    if (split == 0) {
        open_close->values = open_close->own_values =
            memory_new(2 * params->rows, open_close->value_bytes, error);
        return open_close->values != NULL;
    }
    bool ok = container_map_private(&index->file, index_section(index, SECTION_OPEN_CLOSE, split),
                                    &open_close->view, error);
    open_close->values = open_close->view.bytes;
    return ok;
}

void open_close_free(struct open_close *open_close)
{
    container_unmap_private(&open_close->view);
    memory_free(open_close->own_values);
    memory_free(open_close->stamps);
    *open_close = (struct open_close){0};
}
