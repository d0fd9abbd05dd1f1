/* How many threads a search uses, and keeping BLAS to one thread in each. */
#ifndef RS_BASE_THREADS_H
#define RS_BASE_THREADS_H

/* The processors that this process may use: those of its affinity mask, and no more than the CPU
 * quota of its control group or of one above it, rounded up. */
int rs_available_processors(void);

/* The least such quota, or 0 if there is none. `membership` is a file like /proc/self/cgroup and
 * `root` a folder like /sys/fs/cgroup, of version 1 or 2. */
int rs_cgroup_processors(const char *membership, const char *root);

/* Call on every thread before it uses BLAS. Threaded BLAS rounds differently, and the OpenMP build
 * of OpenBLAS keeps its thread count for each calling thread. That build takes no lock
 * here, so workers call it one at a time. */
void rs_use_serial_blas(void);

#endif
