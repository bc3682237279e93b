export const SDCCH = { kind: "sdcch8", tn: 1, sub: 0 };
export const SAPI_0 = { channel: "main", notApplicable: false, priority: 0, sapi: 0 };

export const ACTIVATE = {
  type: "channelActivation",
  channel: SDCCH,
  activation: { reactivation: false, purpose: "immediateAssignment" },
  mode: { downlinkDtx: false, uplinkDtx: false, use: "signalling", rate: "sdcch", coding: "none" },
};

export const TCH = { kind: "tchF", tn: 2, sub: 0 };
export const SPEECH_MODE = { ...ACTIVATE.mode, use: "speech", rate: "fullRate", coding: "version1" };
export const ACTIVATE_SPEECH = { ...ACTIVATE, channel: TCH, mode: SPEECH_MODE };
