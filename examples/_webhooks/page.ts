/** The status page. It is the same for everyone, and gets all that it shows from /events. */
export const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Webhooks</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
  body { max-width: 32rem; margin: 2rem auto; padding: 0 1rem }
  table { width: 100%; table-layout: fixed; border-collapse: collapse }
  th, td { padding: .5rem 0; border-bottom: 1px solid #8884; text-align: left; overflow-wrap: anywhere }
  .idle, .stale table, .stale #counts { opacity: .6 }
</style>
<h1>Webhooks</h1>
<p id="connection" role="status">Connecting…</p>
<table><thead><tr><th>Worker<th>Job<tbody id="workers"></table>
<p id="counts"></p>
<script type="module">
  const [connection, rows, counts] = ["connection", "workers", "counts"].map((id) => document.getElementById(id));
  const source = new EventSource("events");
  source.onerror = () => {
    connection.textContent = "The service is out of reach. This is the last that it said.";
    document.body.className = "stale";
  };
  source.onmessage = ({ data }) => {
    const { workers, waiting, done, failed } = JSON.parse(data);
    connection.textContent = "Live";
    document.body.className = "";
    counts.textContent = waiting + " waiting, " + done + " done, " + failed + " failed";
    rows.replaceChildren();
    workers.forEach((job, index) => {
      const row = rows.insertRow();
      row.insertCell().textContent = index + 1;
      Object.assign(row.insertCell(), { textContent: job ?? "idle", className: job ? "" : "idle" });
    });
  };
</script>
</html>
`;
