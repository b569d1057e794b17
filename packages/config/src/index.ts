export { applyEdit, configTree, importDocument, readConfigFile } from './apply.ts';
export type * from './collector-config.ts';
export type { ConfigDocument } from './document.ts';
export { createEdit, deleteEdit, type Edit, mergeEdit, replaceEdit } from './edit.ts';
export { addPeerEdit, changePeerEdit, type PeerChange, type PeerOutcome, removePeerEdit } from './peers.ts';
export { resolveConfig } from './resolve.ts';
export { changeSpeakerEdit, type ReportingEdit, removeSpeakerEdit } from './speakers.ts';
export { resolveTarget, type Step } from './target.ts';
