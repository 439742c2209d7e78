declare module '@foxglove/wasm-zstd' {
  const zstd: {
    isLoaded: Promise<void>
    compress(bytes: Uint8Array, level?: number): Buffer
    decompress(bytes: Uint8Array, size: number): Buffer
  }
  export default zstd
}
