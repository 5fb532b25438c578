// A band of φ, and what follows from two of them alone.
#ifndef CONVERT_INDUCTION_PHI_BAND_H
#define CONVERT_INDUCTION_PHI_BAND_H

#include "base/sweep/word.h"

// It pairs the times [end - width, end) with the lower times [other - width, other). Its side says
// in which direction φ goes between them.
struct phi_band {
    word end;
    union {
        word other;
        word bundle_tag; // above n, where the band stands for a bundle; see bundles.h
    };
    word width;
    word lcp; // of its two highest times
};

enum { BAND_BYTES = STORED(struct phi_band) };

SPECIALIZED struct phi_band band_load(const void *stored)
{
    struct phi_band band;
    STORED_GET(band, stored, 0);
    return band;
}

SPECIALIZED void band_store(void *stored, struct phi_band band)
{
    STORED_PUT(stored, 0, band);
}

// The band without its highest times. In a forward index the LCP grows towards earlier times, and
// otherwise it shrinks. Either way its far end in S, the limit, stays where it is.
SPECIALIZED struct phi_band band_rest(struct phi_band band, word width, bool forward)
{
    return (struct phi_band){band.end - width,
                             {band.other - width},
                             band.width - width,
                             forward ? band.lcp + width : band.lcp - width};
}

// How far the band moves its times.
SPECIALIZED word band_period(struct phi_band band)
{
    return band.end - band.other;
}

// A winner that overlaps its own image meets the same losers again, one period lower in each lap.
// The plain rule takes every turn of every lap. But limits never rise as the top falls, so if the
// top loser comes round k laps later with the same limit on top, no lap between has a match of its
// own. This returns the largest k for which that is sure.
//
// After k laps the winner's LCP is lcp + k * period in a forward index, and lcp - k * period
// otherwise. The loser has the least of its own LCP and the winner's in the laps before. So:
// - A winner with the longer LCP keeps its limit on top for as long as its LCP is the longer.
// - A loser with the longer LCP comes round with the winner's. That has the loser's old limit only
//   if the index is not forward and it is one period shorter, and then so it goes in every lap.
SPECIALIZED word even_laps(struct phi_band winner, struct phi_band loser, bool forward)
{
    word period = band_period(winner);
    word most = (winner.width - 1) / period;
    if (loser.lcp <= winner.lcp)
        return forward ? most : min_word(most, (winner.lcp - loser.lcp) / period);
    return !forward && loser.lcp - winner.lcp == period ? most : 0;
}

// Whether the winner is wide enough for two laps. It spares most turns the divisions above.
SPECIALIZED bool has_room_for_laps(struct phi_band winner)
{
    return winner.width / 2 > band_period(winner);
}

SPECIALIZED bool has_laps(struct phi_band winner, struct phi_band loser, bool forward)
{
    return has_room_for_laps(winner) && even_laps(winner, loser, forward) > 1;
}

#endif
