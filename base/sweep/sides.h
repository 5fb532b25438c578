// A band or link has two ends, and is filed under the higher one. Its side says whether the
// permutation leaves from that end or arrives there.
#ifndef BASE_SWEEP_SIDES_H
#define BASE_SWEEP_SIDES_H

enum { LEAVING, ARRIVING };

#endif
