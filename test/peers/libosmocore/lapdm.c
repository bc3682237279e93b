/* Debian's libosmogsm as one end of an SDCCH: lapdm phone|network. Each line in gets one line out.
 *   rsl HEX     a request from layer 3, as an RSL message
 *   frame HEX   a block from the other end
 *   poll MS     let this much time pass, then take the block to send
 * The answer lists "rsl:HEX" for each indication and "frame:HEX" for a block. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <osmocom/core/application.h>
#include <osmocom/core/logging.h>
#include <osmocom/core/timer.h>
#include <osmocom/core/utils.h>
#include <osmocom/gsm/lapdm.h>

enum { SDCCH_0 = 0x20 };

static int indicate(struct msgb *message, struct lapdm_entity *entity, void *context)
{
	printf("rsl:%s ", osmo_hexdump_nospc(msgb_data(message), msgb_length(message)));
	msgb_free(message);
	return 0;
}

static struct msgb *parse(const char *hex)
{
	uint8_t octets[300];
	int length = osmo_hexparse(hex, octets, sizeof octets);
	struct msgb *message = msgb_alloc_headroom(512, 64, "input");
	message->l2h = memcpy(msgb_put(message, length), octets, length);
	message->l3h = message->tail;
	return message;
}

int main(int argc, char **argv)
{
	static const struct log_info no_categories;
	/* Long, since it starts T200 when it queues a frame, not when the frame goes out. */
	static const int t200_ms[_NR_DL_SAPI] = { 1500, 3000 };
	static struct lapdm_channel channel;
	char line[1024];

	osmo_init_logging2(NULL, &no_categories);
	log_set_log_level(osmo_stderr_target, LOGL_FATAL);
	osmo_gettimeofday_override = true;
	lapdm_channel_init3(&channel, strcmp(argv[1], "phone") ? LAPDM_MODE_BTS : LAPDM_MODE_MS, t200_ms, t200_ms, GSM_LCHAN_SDCCH, "peer");
	lapdm_channel_set_flags(&channel, LAPDM_ENT_F_POLLING_ONLY);
	lapdm_channel_set_l3(&channel, indicate, NULL);

	while (fgets(line, sizeof line, stdin)) {
		const char *command = strtok(line, " "), *argument = strtok(NULL, "\n");
		struct osmo_phsap_prim primitive = { .u.data.chan_nr = SDCCH_0 };
		if (!strcmp(command, "rsl")) {
			lapdm_rslms_recvmsg(parse(argument), &channel);
		} else if (!strcmp(command, "frame")) {
			osmo_prim_init(&primitive.oph, SAP_GSM_PH, PRIM_PH_DATA, PRIM_OP_INDICATION, parse(argument));
			lapdm_phsap_up(&primitive.oph, &channel.lapdm_dcch);
		} else {
			osmo_gettimeofday_override_add(0, 1000 * atoi(argument));
			osmo_timers_prepare();
			osmo_timers_update();
			if (lapdm_phsap_dequeue_prim(&channel.lapdm_dcch, &primitive) == 0) {
				printf("frame:%s", osmo_hexdump_nospc(msgb_data(primitive.oph.msg), msgb_length(primitive.oph.msg)));
				msgb_free(primitive.oph.msg);
			}
		}
		putchar('\n');
		fflush(stdout);
	}
	return 0;
}
