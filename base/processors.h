// How many threads can run at once.
#ifndef BASE_PROCESSORS_H
#define BASE_PROCESSORS_H

// The processors that this process may run on, or its cgroups' CPU quota if that is less.
unsigned processors_available(void);

#endif
