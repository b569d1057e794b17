export { Appender } from './appender.ts';
export { Archive, NO_HISTORY } from './archive.ts';
export type { Entry, Search } from './catalog.ts';
export { eventsOf, type Note, noteDrafts, readNotes } from './events.ts';
export { LEASE_MS, Lease, readHead, type StoredHead } from './head.ts';
export { HistoryError, jsonBody, readSummary, WORDS } from './record.ts';
export { agree, isRepetition, isReportedOtherwise } from './repetitions.ts';
export {
  changeDrafts,
  isSameRoute,
  type Label,
  type RecordedChange,
  readRoutes,
  routeDrafts,
} from './routes.ts';
export { netChanges, tableAt, turnTaker } from './table.ts';
export { exportRecords, replaceHistory } from './transfer.ts';
export { type HistoryView, isoTime } from './view.ts';
