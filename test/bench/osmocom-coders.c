/* Thread CPU time of libosmocoding and libosmogsm, in µs a call, as one JSON object. `stages.ts` is our side. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <osmocom/coding/gsm0503_coding.h>
#include <osmocom/gsm/a5.h>

enum { INPUTS = 64, CALLS = 2048, WINDOW = 8 * 116 };
enum kind { XCCH, FULL, HALF, AFS, AHS, PACKET, RACH, SCH };
static const struct coder { const char *name; enum kind kind; int octets; uint8_t signature, mode; } CODERS[] = {
	{ "xCCH", XCCH, 23 }, { "TCH/FS", FULL, 33, 0xd0 }, { "TCH/EFS", FULL, 31, 0xc0 }, { "TCH/HS", HALF, 15 },
	{ "TCH/AFS 12.2", AFS, 31, 0, 7 }, { "TCH/AFS 4.75", AFS, 12, 0, 0 }, { "TCH/AHS 7.95", AHS, 20, 0, 5 },
	{ "CS-2", PACKET, 34 }, { "CS-3", PACKET, 40 }, { "CS-4", PACKET, 54 }, { "RACH", RACH, 1 }, { "SCH", SCH, 4 },
};
static uint8_t frames[INPUTS][64];
static sbit_t soft[INPUTS][WINDOW];
static ubit_t coded[WINDOW];

static int encode(const struct coder *c, int call)
{
	uint8_t *frame = frames[call % INPUTS], mode = c->mode;
	switch (c->kind) {
	case XCCH: return gsm0503_xcch_encode(coded, frame);
	case FULL: return gsm0503_tch_fr_encode(coded, frame, c->octets, 1);
	case HALF: return gsm0503_tch_hr_encode(coded, frame, c->octets);
	case AFS: return gsm0503_tch_afs_encode(coded, frame, c->octets, 0, &mode, 1, 0, 0);
	case AHS: return gsm0503_tch_ahs_encode(coded, frame, c->octets, 0, &mode, 1, 0, 0);
	case PACKET: return gsm0503_pdtch_encode(coded, frame, c->octets);
	case RACH: return gsm0503_rach_ext_encode(coded, frame[0], 63, false);
	default: return gsm0503_sch_encode(coded, frame);
	}
}

static int decode(const struct coder *c, int call)
{
	sbit_t *in = soft[call % INPUTS];
	uint8_t out[64], mode = c->mode, type = 0, request = 0, usf;
	int errors, bits;
	switch (c->kind) {
	case XCCH: return gsm0503_xcch_decode(out, in, &errors, &bits);
	case FULL: return gsm0503_tch_fr_decode(out, in, 1, c->octets == 31, &errors, &bits);
	case HALF: return gsm0503_tch_hr_decode(out, in, 1, &errors, &bits);
	case AFS: return gsm0503_tch_afs_decode(out, in, 0, &mode, 1, &type, &request, &errors, &bits);
	case AHS: return gsm0503_tch_ahs_decode(out, in, 1, 0, &mode, 1, &type, &request, &errors, &bits);
	case PACKET: return gsm0503_pdtch_decode(out, in, &usf, &errors, &bits);
	case RACH: return gsm0503_rach_decode_ber(out, in, 63, &errors, &bits);
	default: return gsm0503_sch_decode(out, in);
	}
}

static int keystream(const struct coder *c, int call) { return osmo_a5(c->mode, frames[0], call, coded, coded + 114); }

static double now(void)
{
	struct timespec t;
	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
	return t.tv_sec * 1e6 + t.tv_nsec / 1e3;
}

/* The first of two passes warms the caches. */
static void measure(const struct coder *c, const char *suffix, int (*run)(const struct coder *, int))
{
	static const char *separator = "{";
	double start = 0;
	for (int call = -CALLS; call < CALLS; call++) {
		if (call == 0) start = now();
		if (run(c, abs(call)) < 0) { fprintf(stderr, "%s%s failed\n", c->name, suffix); exit(1); }
	}
	printf("%s\"%s%s\":%.3f", separator, c->name, suffix, (now() - start) / CALLS);
	separator = ",";
}

int main(void)
{
	for (const struct coder *c = CODERS; c < CODERS + sizeof CODERS / sizeof *c; c++) {
		for (int i = 0; i < INPUTS; i++) {
			for (int k = 0; k < 64; k++) frames[i][k] = rand();
			frames[i][0] = c->kind == HALF ? 0 : c->signature | (frames[i][0] & 15);
			memset(coded, 0, sizeof coded);
			encode(c, i);
			for (int k = 0; k < WINDOW; k++) soft[i][k] = (coded[k] ? -1 : 1) * (32 + rand() % 96);
		}
		measure(c, " encode", encode);
		measure(c, " decode", decode);
	}
	measure(&(struct coder){ "A5/1", .mode = 1 }, "", keystream);
	measure(&(struct coder){ "A5/3", .mode = 3 }, "", keystream);
	puts("}");
	return 0;
}
