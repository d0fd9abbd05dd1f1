/* Reference solutions that take too long to compute on every use. */
#ifndef RS_INTEGRATE_PROBLEMS_STORED_REFERENCES_H
#define RS_INTEGRATE_PROBLEMS_STORED_REFERENCES_H

extern const double rs_pendulum5_reference[], rs_pendulum_reference[], rs_hires_reference[],
    rs_robertson_reference[], rs_vanderpol_reference[], rs_oregonator_reference[],
    rs_beam_reference[], rs_ring_modulator_reference[];

#endif
