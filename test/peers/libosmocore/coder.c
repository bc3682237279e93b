/* Debian's libosmocoding, libosmogsm and libgsm as a line filter: "OPERATION ARGUMENT..." in, one line out.
 * Octets and soft bits are hex; hard bits are 0 and 1. A failed decoding prints "bad". */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <gsm.h>
#include <osmocom/coding/gsm0503_coding.h>
#include <osmocom/core/utils.h>
#include <osmocom/crypt/auth.h>
#include <osmocom/gsm/a5.h>

static char *word(void) { return strtok(NULL, " \n"); }
static long number(void) { return atol(word()); }
static int octets(void *to, int most) { return osmo_hexparse(word(), to, most); }
static void print_bits(const ubit_t *bits, int count) { while (count--) putchar('0' + *bits++); }
static void print_hex(const uint8_t *bytes, int count) { while (count--) printf("%02x", *bytes++); }

enum { BURST = 116 };
static bool is(const char *operation, const char *kind) { return !strncmp(operation, kind, strlen(kind)); }
static bool is_full_rate(const char *operation) { return is(operation, "fr-") || is(operation, "efr-") || is(operation, "facchf-"); }
static bool is_half_rate(const char *operation) { return is(operation, "hr-") || is(operation, "facchh-"); }
static bool is_traffic(const char *operation) { return is_full_rate(operation) || is_half_rate(operation) || is(operation, "afs-") || is(operation, "ahs-"); }

/* FRAME, and for AMR: MODE IN-BAND. Prints eight bursts. */
static void encode_traffic(const char *operation)
{
	uint8_t frame[64], modes[4];
	ubit_t bursts[8 * BURST] = { 0 };
	int length = octets(frame, sizeof frame);
	if (is_full_rate(operation)) gsm0503_tch_fr_encode(bursts, frame, length, 1);
	else if (is_half_rate(operation)) gsm0503_tch_hr_encode(bursts, frame, length);
	else {
		memset(modes, number(), sizeof modes);
		(is(operation, "afs") ? gsm0503_tch_afs_encode : gsm0503_tch_ahs_encode)(bursts, frame, length, 0, modes, 4, number(), 0);
	}
	print_bits(bursts, sizeof bursts);
}

/* Eight bursts, and for AMR: MODE. Prints the frame, and for AMR the in-band bits. */
static void decode_traffic(const char *operation)
{
	uint8_t frame[64], modes[4], in_band = 0, request = 0;
	sbit_t bursts[8 * BURST];
	int length, errors, total;
	octets(bursts, sizeof bursts);
	if (is_full_rate(operation)) length = gsm0503_tch_fr_decode(frame, bursts, 1, is(operation, "efr"), &errors, &total);
	else if (is_half_rate(operation)) length = gsm0503_tch_hr_decode(frame, bursts, 0, &errors, &total);
	else {
		memset(modes, number(), sizeof modes);
		length = is(operation, "afs") ? gsm0503_tch_afs_decode(frame, bursts, 0, modes, 4, &in_band, &request, &errors, &total)
			: gsm0503_tch_ahs_decode(frame, bursts, 0, 0, modes, 4, &in_band, &request, &errors, &total);
	}
	if (length < 0) printf("bad");
	else print_hex(frame, length);
	if (length >= 0 && operation[0] == 'a') printf(" %d", in_band);
}

/* A run of AMR bursts in one mode. Prints, frame by frame, its kind (enum gsm0503_amr_dtx_frames) and content. */
static void scan_amr(bool half_rate)
{
	static sbit_t bursts[256 * BURST];
	int count = octets(bursts, sizeof bursts) / BURST, errors, total;
	uint8_t frame[64], modes[4], in_band = 0, request = 0, kind = 0;
	memset(modes, number(), sizeof modes);
	for (sbit_t *at = bursts; at + 8 * BURST <= bursts + count * BURST; at += (half_rate ? 2 : 4) * BURST) {
		int length = half_rate ? gsm0503_tch_ahs_decode_dtx(frame, at, 1, 0, modes, 4, &in_band, &request, &errors, &total, &kind)
			: gsm0503_tch_afs_decode_dtx(frame, at, 0, modes, 4, &in_band, &request, &errors, &total, &kind);
		printf("%d:", kind), print_hex(frame, length < 0 ? 0 : length), putchar(' ');
	}
}

/* libgsm, from its initial state: whole frames of 16-bit samples one way, and of 33 octets the other. */
static void run_speech_codec(bool encode)
{
	static uint8_t input[1 << 15] __attribute__((aligned(2)));
	gsm codec = gsm_create();
	gsm_signal samples[160];
	gsm_frame frame;
	for (int at = 0, length = octets(input, sizeof input); at < length; at += encode ? sizeof samples : sizeof frame) {
		if (encode) gsm_encode(codec, (gsm_signal *)(input + at), frame), print_hex(frame, sizeof frame);
		else gsm_decode(codec, input + at, samples), print_hex((uint8_t *)samples, sizeof samples);
	}
	gsm_destroy(codec);
}

int main(void)
{
	static char line[1 << 17];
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
		} else if (!strcmp(operation, "rach11-encode")) {
			int reference = number();
			gsm0503_rach_ext_encode(bits, reference, number(), true);
			print_bits(bits, 36);
		} else if (!strcmp(operation, "rach11-decode")) {
			uint16_t reference;
			octets(soft, 36);
			if (gsm0503_rach_ext_decode_ber(&reference, soft, number(), &errors, &total)) printf("bad");
			else printf("%d", reference);
		} else if (is(operation, "cs") && strstr(operation, "-encode")) {
			gsm0503_pdtch_encode(bits, data, octets(data, sizeof data));
			print_bits(bits, 464);
		} else if (is(operation, "cs")) {
			octets(soft, 464);
			int length = gsm0503_pdtch_decode(data, soft, NULL, &errors, &total);
			if (length < 0) printf("bad");
			else print_hex(data, length);
		} else if (!strcmp(operation, "a5")) {
			int algorithm = number();
			octets(data, 16);
			osmo_a5(algorithm, data, number(), bits, bits + 114);
			print_bits(bits, 228);
		} else if (!strcmp(operation, "auth")) {
			struct osmo_sub_auth_data sim = { .algo = osmo_auth_alg_parse(word()) };
			struct osmo_auth_vector vector;
			bool milenage = sim.algo == OSMO_AUTH_ALG_MILENAGE;
			sim.type = milenage ? OSMO_AUTH_TYPE_UMTS : OSMO_AUTH_TYPE_GSM;
			octets(milenage ? sim.u.umts.k : sim.u.gsm.ki, 16);
			octets(data, 16);
			if (milenage) octets(sim.u.umts.opc, 16);
			osmo_auth_gen_vec(&vector, &sim, data);
			print_hex(vector.sres, 4), putchar(' '), print_hex(vector.kc, 8);
		} else if (strstr(operation, "-encode") && is_traffic(operation)) {
			encode_traffic(operation);
		} else if (strstr(operation, "-decode") && is_traffic(operation)) {
			decode_traffic(operation);
		} else if (!strcmp(operation, "afs-scan") || !strcmp(operation, "ahs-scan")) {
			scan_amr(operation[1] == 'h');
		} else if (!strcmp(operation, "speech-encode") || !strcmp(operation, "speech-decode")) {
			run_speech_codec(operation[7] == 'e');
		} else {
			fprintf(stderr, "unknown operation %s\n", operation);
			return 2;
		}
		putchar('\n');
	}
	return 0;
}
