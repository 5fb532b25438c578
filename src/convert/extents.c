// Sets up the open/close arrays as they stand at a split.
#include "convert/extents.h"

bool extents_open(struct extents *extents, const r2z_index *index, uint64_t split,
                  struct error *error)
{
    const struct figures *figures = &index->figures;
    *extents =
        (struct extents){.reach_bytes = figures_extent_bytes(figures),
                         .stamp_bytes = figures->n <= UINT32_MAX && figures->row_bytes == 8 ? 4 : 8,
                         .split_stamps = index_array(index, SECTION_TIMES, split),
                         .rows = figures->rows};
    extents->stamps = memory_new(2 * figures->rows, extents->stamp_bytes, error);
    if (extents->stamps == NULL)
        return false;
    if (split == 0) {
        extents->reaches = extents->own_reaches =
            memory_new(2 * figures->rows, extents->reach_bytes, error);
        return extents->reaches != NULL;
    }
    bool ok = container_map_private(&index->file, index_section(index, SECTION_OPEN_CLOSE, split),
                                    &extents->view, error);
    extents->reaches = extents->view.bytes;
    return ok;
}

bool extents_promote(struct extents *extents, struct error *error)
{
    if (extents->own_reaches != NULL)
        return true;
    extents->own_reaches = memory_new(2 * extents->rows, extents->reach_bytes, error);
    if (extents->own_reaches == NULL)
        return false;
    extents->reaches = memcpy(extents->own_reaches, extents->reaches,
                              (size_t)extents->rows * 2 * extents->reach_bytes);
    container_unmap_private(&extents->view);
    return true;
}

void extents_close(struct extents *extents)
{
    container_unmap_private(&extents->view);
    free(extents->own_reaches);
    free(extents->stamps);
    *extents = (struct extents){0};
}
