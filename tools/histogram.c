// Draws and prints histograms.
#include "tools/histogram.h"

#include <inttypes.h>

enum { BAR_LENGTH = 40 };

static int used_bins(const struct histogram *histogram)
{
    int count = 64;
    while (count > 0 && histogram->bins[count - 1] == 0)
        count--;
    return count;
}

static uint64_t least(int bin)
{
    return UINT64_C(1) << bin;
}

void histogram_bar(uint64_t part, uint64_t whole, int length, FILE *file)
{
    int marks = part == 0 ? 0 : (int)(length * (double)part / (double)whole + 0.5);
    if (marks > 0)
        fputc(' ', file);
    while (marks-- > 0)
        fputc('#', file);
    fputc('\n', file);
}

void histogram_draw(const struct histogram *histogram, const char *title, FILE *file)
{
    uint64_t tallest = 0;
    for (int bin = 0; bin < 64; bin++)
        tallest = histogram->bins[bin] > tallest ? histogram->bins[bin] : tallest;
    fprintf(file, "\n%21s %12s\n", title, "count");
    for (int bin = 0; bin < used_bins(histogram); bin++) {
        char range[48] = "1";
        if (bin > 0)
            snprintf(range, sizeof range, "%" PRIu64 "-%" PRIu64, least(bin), 2 * least(bin) - 1);
        fprintf(file, "%21s %12" PRIu64, range, histogram->bins[bin]);
        histogram_bar(histogram->bins[bin], tallest, BAR_LENGTH, file);
    }
}

void histogram_print_json(const struct histogram *histogram, FILE *file)
{
    fputc('[', file);
    for (int bin = 0; bin < used_bins(histogram); bin++)
        fprintf(file,
                "%s\n    {\"min\": %" PRIu64 ", \"max\": %" PRIu64 ", \"count\": %" PRIu64 "}",
                bin > 0 ? "," : "", least(bin), 2 * least(bin) - 1, histogram->bins[bin]);
    fputs("\n  ]", file);
}
