set terminal svg size 800,320 background "white" noenhanced
set output "growth.svg"
set ylabel "millions of new bases so far"
set yrange [0:*]
set style fill solid 0.6
set boxwidth 0.6
strain(file) = file[strstrt(file, "/") + 1:strstrt(file, ".") - 1]
plot "growth.tsv" skip 1 using 0:($6 / 1e6):xticlabels(strain(strcol(1))) with boxes notitle
