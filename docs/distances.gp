set terminal svg size 800,420 background "white" noenhanced
set output "distances.svg"
set cblabel "differences in 1,000 bases"
set palette defined (0 "white", 1 "skyblue")
set autoscale fix
set yrange [*:*] reverse
set tics scale 0
table = "< awk 'NR > 1 { for (i = 2; i <= NF; i++) print i - 2, NR - 2, 1000 * $i, $1 }' distances.phy"
plot table using 1:2:(0.5):(0.5):3:yticlabels(4) with boxxyerror fs solid lc palette notitle, \
     table using 2:1:(sprintf("%.1f", $3)):xticlabels(4) with labels notitle
