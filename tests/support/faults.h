// Makes the k-th call of one kind fail, or kills the process there. The program is linked with
// --wrap for each function that faults.c wraps.
#ifndef TESTS_FAULTS_H
#define TESTS_FAULTS_H

#include "r2z.h"

enum fault {
    FAULT_NONE,
    FAULT_MEMORY, // every kind of allocation and mapping
    FAULT_THREAD,
    FAULT_CANCEL, // by faults_monitor
    FAULT_OPEN,
    FAULT_READ,
    FAULT_WRITE, // a full disk
    FAULT_FSYNC,
    FAULT_CLOSE,
    FAULT_RENAME,
    FAULT_KILL, // at any of the calls above
};

// Lets `passes` calls of that kind go by, and strikes the next.
void faults_arm(enum fault kind, long passes);

extern const r2z_monitor faults_monitor;

// Returns whether the fault has struck.
bool faults_disarm(void);

// The blocks, mappings and descriptors that wrapped calls have taken and not given back.
long faults_resources(void);

#endif
