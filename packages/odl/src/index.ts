export { linkStateRoute } from './routes/index.ts';
export { TopologyProvider } from './topology/index.ts';
