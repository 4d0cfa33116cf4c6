# Draws times.svg from the --csv file of `slotplan bench solver`, run with a peer named CP-SAT:
#   gnuplot -c times.gnuplot rows.csv > times.svg
set terminal svg size 760,400 font "sans-serif,13" background "white"
times(method) = sprintf("< awk -F, '$2 == \"%s\" { print $10 }' '%s' | sort -g", method, ARG1)
set title "Time to plan each industrial location"
set xlabel "Locations, from each method's quickest to its slowest"
set logscale y
set xrange [1:*] noextend
set yrange [0.01:20000]
set ytics ("0.01 ms" 0.01, "0.1 ms" 0.1, "1 ms" 1, "10 ms" 10, "100 ms" 100, "1 s" 1000, "10 s" 10000) nomirror
set xtics nomirror
set border 3
set grid ytics linetype 1 linecolor "#dddddd"
set key top left reverse Left opaque
plot times("CP-SAT") using ($0 + 1):1 with lines linewidth 2 linecolor "#d55e00" dashtype "-." title "CP-SAT", \
     times("best") using ($0 + 1):1 with lines linewidth 2.5 linecolor "#0072b2" title "best", \
     times("fuzzy") using ($0 + 1):1 with lines linewidth 2 linecolor "#444444" dashtype "." title "fuzzy"
