set terminal svg size 800,320 background "white" noenhanced
set output "sharing.svg"
set xlabel "genomes"
set ylabel "millions of 31-mers"
set yrange [0:*]
set key left top
plot "sharing.tsv" skip 1 using 1:($3 / 1e6) with linespoints title "pan", \
     "" skip 1 using 1:($4 / 1e6) with linespoints title "core"
