/** The entry points of src/ui, as wasm-bindgen exposes them to its scripts. */
declare const wasm_bindgen: {
  (options: { module_or_path: WebAssembly.Module }): Promise<WebAssembly.Exports>;
  canOpenEarly(): boolean;
  restArrived(): void;
  openPage(spawnWorker: () => Worker, showFailure: (message: string) => void): void;
  solveJson(
    scenario: string,
    ask: string,
    times: number[],
    cells: Blob | undefined,
    resolve: (report: string, numbers: Float64Array) => void,
    reject: (field: string, message: string) => void,
  ): void;
  fitJson(file: Blob, options: string, resolve: (fit: string) => void, reject: (field: string, message: string) => void): void;
};

/** What finish.mjs tells the service worker. */
declare const RELEASE: { id: string; files: string[] };

interface Window {
  sojourn: { solve(scenario: unknown, ask?: unknown): Promise<any>; fit(data: unknown, options?: unknown): Promise<any> };
}
