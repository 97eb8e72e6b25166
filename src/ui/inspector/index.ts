// The ray inspector's code, loaded together when it is first opened.
export { InspectorPanel } from './inspector-panel.tsx';
export { PathMarks } from './path-marks.tsx';
