// See config/separate-files.ts.

declare module '*?separate' {
  const url: string;
  export default url;
}
