import { realpathSync } from "node:fs";
import { join } from "node:path";
import { type Configuration, rspack } from "@rspack/core";

/** Metabase's development build, as far as a page or the socket can tell. With a `staticFolder` it is not hot. */
export function rspackConfig(root: string, emotionPlugin: boolean, staticFolder?: string): Configuration {
  const modules = realpathSync(join(root, "node_modules"));
  return {
    mode: "development",
    context: root,
    entry: { "app-main": "./src/main.tsx" },
    output: {
      path: staticFolder ?? join(root, "dist"),
      filename: staticFolder ? "[name].[contenthash].js" : "[name].hot.bundle.js",
      publicPath: "auto",
    },
    devtool: false,
    lazyCompilation: false,
    infrastructureLogging: { level: "error" },
    stats: "none",
    resolve: { extensions: [".tsx", ".ts", ".js"] },
    module: {
      rules: [
        {
          test: /\.tsx?$/,
          loader: "builtin:swc-loader",
          options: {
            jsc: {
              target: "es2022",
              parser: { syntax: "typescript", tsx: true },
              transform: { react: { runtime: "automatic", development: true } },
              experimental: {
                cacheRoot: join(modules, ".cache/swc"),
                plugins: emotionPlugin ? [[join(modules, "@swc/plugin-emotion"), { sourceMap: true }]] : [],
              },
            },
          },
        },
        {
          test: /\.css$/,
          type: "javascript/auto",
          use: [
            rspack.CssExtractRspackPlugin.loader,
            {
              loader: "css-loader",
              options: {
                sourceMap: true,
                modules: {
                  auto: true,
                  namedExport: false,
                  exportLocalsConvention: "as-is",
                  localIdentName: "[name]__[local]___[hash:base64:5]",
                },
              },
            },
          ],
        },
      ],
    },
    optimization: {
      runtimeChunk: "single",
      sideEffects: true,
      splitChunks: {
        cacheGroups: {
          defaultVendors: false,
          vendor: { test: /[\\/]node_modules[\\/]/, chunks: "initial", name: "vendor" },
        },
      },
    },
    plugins: [
      new rspack.CssExtractRspackPlugin({ filename: staticFolder ? "[name].[contenthash].css" : "[name].css" }),
      // This is "cheap-module-source-map", less the libraries' scripts, whose maps would only slow the build.
      new rspack.SourceMapDevToolPlugin({
        filename: "[file].map",
        exclude: /^(vendor|echarts|runtime)\..*js$/,
        columns: false,
        module: true,
        moduleFilenameTemplate: "[absolute-resource-path]",
      }),
    ],
  };
}
