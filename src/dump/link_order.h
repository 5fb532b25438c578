// The links of a forward index, by their positions in the text.
#ifndef DUMP_LINK_ORDER_H
#define DUMP_LINK_ORDER_H

#include "index/index.h"

// False cancels.
typedef bool link_taker(void *context, const r2z_link *link);

// `user` names what needs them, in the refusal of an index that has none to give.
bool link_order_each(const r2z_index *index, const char *user, link_taker *take, void *context,
                     const r2z_monitor *monitor, struct error *error);

#endif
