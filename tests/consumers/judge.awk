# Reads an emitted file for the orders it states, then a driver's lines "QUANTITY STEPS SIZE".
# Fails unless each quantity in `wanted` falls at least as fast as its order says, over the
# three finest step sizes whose errors stand above rounding.

function min(a, b) { return a < b ? a : b }

FNR == NR && $2 == "rowsmith:" {
    for (i = 3; i <= NF; i++) {
        split($i, pair, "=")
        stated[pair[1]] = pair[2]
    }
}
FNR != NR && $3 ~ /^[0-9]/ { size[$1, $2] = $3 + 0 }

END {
    rounding = 1e-13
    order["main"] = stated["order"]
    order["estimate"] = min(stated["order"], stated["embedded_order"]) + 1
    order["dense"] = min(stated["order"], stated["dense_order"] + 1)
    line = table " (" stated["form"] "):"
    count = split(wanted, quantities, " ")
    for (k = 1; k <= count; k++) {
        q = quantities[k]
        for (steps = 128; steps > 16 && !(size[q, steps] > rounding); steps /= 2) continue
        ran = size[q, steps] > rounding && size[q, steps / 4] > 0 && size[q, 128] > 0
        seen = ran ? log(size[q, steps / 4] / size[q, steps]) / log(4) : 0
        line = line sprintf(" %s %.2f (%d)", q, seen, order[q])
        if (!ran || order[q] < 1 || seen < order[q] - 0.4) failed = 1
    }
    print line
    exit failed
}
