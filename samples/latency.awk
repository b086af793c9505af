# Writes latency.csv: two months of hourly latencies, with a daily cycle, spikes, two steps and one rise in spread.

# Each awk has its own rand(), so this is Park and Miller's generator.
function uniform() {
    state = state * 16807 % 2147483647
    return state / 2147483647
}

function normal(    radius) {
    radius = sqrt(-2 * log(uniform()))
    return radius * cos(TURN * uniform())
}

BEGIN {
    TURN = 6.283185307179586
    state = 20250401
    print "time,latency_ms"
    for (row = 0; row < 61 * 24; row++) {
        day = int(row / 24)
        latency = 120 + (row >= 417 ? 25 : 0) - (row >= 830 ? 15 : 0) + 12 * sin(TURN * (row - 8) / 24)
        latency += (row >= 1152 ? 11 : 4) * normal()
        if (uniform() < 0.01)
            latency += 100 + 800 * uniform()
        printf "2025-%02d-%02dT%02d:00+02:00,%.1f\n", day < 30 ? 4 : 5, day < 30 ? day + 1 : day - 29, row % 24, latency
    }
}
