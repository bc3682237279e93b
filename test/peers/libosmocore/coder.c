/* Debian's libosmocoding and libosmogsm as a line filter: "OPERATION ARGUMENT..." in, one line out.
 * Octets and soft bits are hex; hard bits are 0 and 1. A failed decoding prints "bad". */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <osmocom/coding/gsm0503_coding.h>
#include <osmocom/core/utils.h>
#include <osmocom/crypt/auth.h>
#include <osmocom/gsm/a5.h>

static char *word(void) { return strtok(NULL, " \n"); }
static long number(void) { return atol(word()); }
static int octets(void *to, int most) { return osmo_hexparse(word(), to, most); }
static void print_bits(const ubit_t *bits, int count) { while (count--) putchar('0' + *bits++); }
static void print_hex(const uint8_t *bytes, int count) { while (count--) printf("%02x", *bytes++); }

int main(void)
{
	static char line[8192];
	while (fgets(line, sizeof line, stdin)) {
		const char *operation = strtok(line, " \n");
		uint8_t data[64] = { 0 };
		ubit_t bits[1024] = { 0 };
		sbit_t soft[1024] = { 0 };
		int errors, total;

		if (!strcmp(operation, "xcch-encode")) {
			octets(data, 23);
			gsm0503_xcch_encode(bits, data);
			print_bits(bits, 464);
		} else if (!strcmp(operation, "xcch-decode")) {
			octets(soft, 464);
			if (gsm0503_xcch_decode(data, soft, &errors, &total)) printf("bad");
			else print_hex(data, 23), printf(" %d", errors);
		} else if (!strcmp(operation, "sch-encode")) {
			octets(data, 4);
			gsm0503_sch_encode(bits, data);
			print_bits(bits, 78);
		} else if (!strcmp(operation, "sch-decode")) {
			octets(soft, 78);
			if (gsm0503_sch_decode(data, soft)) printf("bad");
			else print_hex(data, 4);
		} else if (!strcmp(operation, "rach-encode")) {
			int reference = number();
			gsm0503_rach_ext_encode(bits, reference, number(), false);
			print_bits(bits, 36);
		} else if (!strcmp(operation, "rach-decode")) {
			octets(soft, 36);
			if (gsm0503_rach_decode_ber(data, soft, number(), &errors, &total)) printf("bad");
			else printf("%d", data[0]);
		} else if (!strcmp(operation, "a5")) {
			int algorithm = number();
			octets(data, 16);
			osmo_a5(algorithm, data, number(), bits, bits + 114);
			print_bits(bits, 228);
		} else if (!strcmp(operation, "comp128v1")) {
			struct osmo_sub_auth_data sim = { .type = OSMO_AUTH_TYPE_GSM, .algo = OSMO_AUTH_ALG_COMP128v1 };
			struct osmo_auth_vector vector;
			octets(sim.u.gsm.ki, 16);
			octets(data, 16);
			osmo_auth_gen_vec(&vector, &sim, data);
			print_hex(vector.sres, 4), putchar(' '), print_hex(vector.kc, 8);
		} else {
			fprintf(stderr, "unknown operation %s\n", operation);
			return 2;
		}
		putchar('\n');
	}
	return 0;
}
