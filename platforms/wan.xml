<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Four cloud regions. In name order the 64 hosts take turns: East US, West US 2, West Europe, Brazil South.
     From host to host the latency is half of the regions' median round trip (Microsoft, "Azure network round-trip
     latency statistics", CC BY 4.0, the 30 days to 2026-07-02). The rest is assumed: 1 Gbps for each host, 10 Gbps
     between regions, and a round trip of 1 ms within one. -->
<platform version="4.1">
  <zone id="sites" routing="Full">
    <cluster id="east-us" prefix="host-" suffix="-east-us" speed="1Gf" bw="1Gbps" lat="250us" router_id="east-us-router"
             radical="100,104,108,112,116,120,124,128,132,136,140,144,148,152,156,160"/>
    <cluster id="west-us" prefix="host-" suffix="-west-us" speed="1Gf" bw="1Gbps" lat="250us" router_id="west-us-router"
             radical="101,105,109,113,117,121,125,129,133,137,141,145,149,153,157,161"/>
    <cluster id="europe" prefix="host-" suffix="-europe" speed="1Gf" bw="1Gbps" lat="250us" router_id="europe-router"
             radical="102,106,110,114,118,122,126,130,134,138,142,146,150,154,158,162"/>
    <cluster id="brazil" prefix="host-" suffix="-brazil" speed="1Gf" bw="1Gbps" lat="250us" router_id="brazil-router"
             radical="103,107,111,115,119,123,127,131,135,139,143,147,151,155,159,163"/>
    <link id="east-us-to-west-us" bandwidth="10Gbps" latency="37.5ms"/>
    <link id="east-us-to-europe" bandwidth="10Gbps" latency="42ms"/>
    <link id="east-us-to-brazil" bandwidth="10Gbps" latency="60ms"/>
    <link id="west-us-to-east-us" bandwidth="10Gbps" latency="39ms"/>
    <link id="west-us-to-europe" bandwidth="10Gbps" latency="73ms"/>
    <link id="west-us-to-brazil" bandwidth="10Gbps" latency="89.5ms"/>
    <link id="europe-to-east-us" bandwidth="10Gbps" latency="43ms"/>
    <link id="europe-to-west-us" bandwidth="10Gbps" latency="73ms"/>
    <link id="europe-to-brazil" bandwidth="10Gbps" latency="95ms"/>
    <link id="brazil-to-east-us" bandwidth="10Gbps" latency="59.5ms"/>
    <link id="brazil-to-west-us" bandwidth="10Gbps" latency="89ms"/>
    <link id="brazil-to-europe" bandwidth="10Gbps" latency="93ms"/>
    <zoneRoute src="east-us" dst="west-us" gw_src="east-us-router" gw_dst="west-us-router" symmetrical="NO">
      <link_ctn id="east-us-to-west-us"/>
    </zoneRoute>
    <zoneRoute src="east-us" dst="europe" gw_src="east-us-router" gw_dst="europe-router" symmetrical="NO">
      <link_ctn id="east-us-to-europe"/>
    </zoneRoute>
    <zoneRoute src="east-us" dst="brazil" gw_src="east-us-router" gw_dst="brazil-router" symmetrical="NO">
      <link_ctn id="east-us-to-brazil"/>
    </zoneRoute>
    <zoneRoute src="west-us" dst="east-us" gw_src="west-us-router" gw_dst="east-us-router" symmetrical="NO">
      <link_ctn id="west-us-to-east-us"/>
    </zoneRoute>
    <zoneRoute src="west-us" dst="europe" gw_src="west-us-router" gw_dst="europe-router" symmetrical="NO">
      <link_ctn id="west-us-to-europe"/>
    </zoneRoute>
    <zoneRoute src="west-us" dst="brazil" gw_src="west-us-router" gw_dst="brazil-router" symmetrical="NO">
      <link_ctn id="west-us-to-brazil"/>
    </zoneRoute>
    <zoneRoute src="europe" dst="east-us" gw_src="europe-router" gw_dst="east-us-router" symmetrical="NO">
      <link_ctn id="europe-to-east-us"/>
    </zoneRoute>
    <zoneRoute src="europe" dst="west-us" gw_src="europe-router" gw_dst="west-us-router" symmetrical="NO">
      <link_ctn id="europe-to-west-us"/>
    </zoneRoute>
    <zoneRoute src="europe" dst="brazil" gw_src="europe-router" gw_dst="brazil-router" symmetrical="NO">
      <link_ctn id="europe-to-brazil"/>
    </zoneRoute>
    <zoneRoute src="brazil" dst="east-us" gw_src="brazil-router" gw_dst="east-us-router" symmetrical="NO">
      <link_ctn id="brazil-to-east-us"/>
    </zoneRoute>
    <zoneRoute src="brazil" dst="west-us" gw_src="brazil-router" gw_dst="west-us-router" symmetrical="NO">
      <link_ctn id="brazil-to-west-us"/>
    </zoneRoute>
    <zoneRoute src="brazil" dst="europe" gw_src="brazil-router" gw_dst="europe-router" symmetrical="NO">
      <link_ctn id="brazil-to-europe"/>
    </zoneRoute>
  </zone>
</platform>
