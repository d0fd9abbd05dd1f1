/* Finding the name that a mistyped one was meant to be. */
#ifndef RS_BASE_SUGGEST_H
#define RS_BASE_SUGGEST_H

/* Set `typed`, zero the rest, offer each candidate, then append `hint` to the message. */
typedef struct {
    const char *typed;
    int distance;
    char hint[96]; /* "; did you mean 'x'?", or empty */
} rs_suggestion;

void rs_suggest(rs_suggestion *suggestion, const char *candidate);

#endif
