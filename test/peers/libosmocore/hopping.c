/* Debian's libosmogsm as a line filter: "HSN MAIO CARRIERS FIRST-FN FRAMES" in, the index of each frame's carrier out. */
#include <stdio.h>
#include <osmocom/gsm/gsm0502.h>
#include <osmocom/gsm/gsm_utils.h>

int main(void)
{
	unsigned hsn, maio, carriers, fn, frames;
	while (scanf("%u %u %u %u %u", &hsn, &maio, &carriers, &fn, &frames) == 5) {
		while (frames--) {
			struct gsm_time time;
			gsm_fn2gsmtime(&time, fn++);
			putchar('0' + gsm0502_hop_seq_gen(&time, hsn, maio, carriers, NULL));
		}
		putchar('\n');
	}
	return 0;
}
