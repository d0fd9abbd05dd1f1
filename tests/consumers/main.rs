// The emitted module in a step of the transformed form. See run.sh.
mod method;
use method::*;

fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

fn exact(t: f64) -> f64 {
    1.0 / (1.0 + t.sin())
}

fn main() {
    for steps in [4, 8, 16, 32, 64, 128] {
        let dt = 1.0 / f64::from(steps);
        let (mut y, mut error, mut estimate, mut dense) = (1f64, 0f64, 0f64, 0f64);
        for t in (0..steps).map(|k| f64::from(k) * dt) {
            let mut u = [0.0; STAGES];
            for i in 0..STAGES {
                let f = -(y + dot(&A[i], &u)).powi(2) * (t + ALPHA_SUMS[i] * dt).cos();
                u[i] = (f + dot(&C[i], &u) / dt + dt * GAMMA_SUMS[i] * y * y * t.sin())
                    / (1.0 / (dt * GAMMA) + 2.0 * y * t.cos());
            }
            let next = y + dot(&M, &u);
            let bend = H.iter().rev().fold(0.0, |sum, row| 0.3 * sum + dot(row, &u));
            let within = 0.7 * y + 0.3 * (next + 0.7 * bend);
            y = next;
            error = error.max((y - exact(t + dt)).abs());
            estimate = estimate.max(dot(&E, &u).abs());
            dense = dense.max((within - exact(t + 0.3 * dt)).abs());
        }
        println!("main {steps} {error:e}\nestimate {steps} {estimate:e}\ndense {steps} {dense:e}");
    }
}
