// The mark with which editors start a Unicode file.
#ifndef BASE_IO_BYTE_ORDER_MARK_H
#define BASE_IO_BYTE_ORDER_MARK_H

#include <stdint.h>
#include <string.h>

struct byte_order_mark {
    enum { UNMARKED, MARKED_UTF8, MARKED_UTF16_LITTLE, MARKED_UTF16_BIG } encoding;
    size_t length;
};

static inline struct byte_order_mark byte_order_mark(const uint8_t *bytes, size_t size)
{
    if (size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
        return (struct byte_order_mark){MARKED_UTF8, 3};
    if (size >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0)
        return (struct byte_order_mark){MARKED_UTF16_LITTLE, 2};
    if (size >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0)
        return (struct byte_order_mark){MARKED_UTF16_BIG, 2};
    return (struct byte_order_mark){UNMARKED, 0};
}

#endif
