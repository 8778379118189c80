# Serves the bundled worker in workerd, on this machine only.
using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [(name = "fit", worker = .worker)],
  sockets = [(name = "http", address = "127.0.0.1:8787", http = (), service = "fit")],
);

const worker :Workerd.Worker = (
  modules = [
    (name = "worker.js", esModule = embed "dist/worker.js"),
    (name = "kernels.wasm", wasm = embed "dist/kernels.wasm"),
  ],
  compatibilityDate = "2025-01-01",
);
