<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Two data centres of one city, with a round trip of 2 ms and 10 Gbps between them. Each is a rack like lan.xml.
     In name order the 64 hosts take turns between the two. The figures are assumptions. -->
<platform version="4.1">
  <zone id="sites" routing="Full">
    <cluster id="north" prefix="host-" suffix="-north" speed="1Gf" bw="10Gbps" lat="25us" router_id="north-router"
             radical="100,102,104,106,108,110,112,114,116,118,120,122,124,126,128,130,132,134,136,138,140,142,144,146,148,150,152,154,156,158,160,162"/>
    <cluster id="south" prefix="host-" suffix="-south" speed="1Gf" bw="10Gbps" lat="25us" router_id="south-router"
             radical="101,103,105,107,109,111,113,115,117,119,121,123,125,127,129,131,133,135,137,139,141,143,145,147,149,151,153,155,157,159,161,163"/>
    <link id="north-to-south" bandwidth="10Gbps" latency="0.95ms"/>
    <link id="south-to-north" bandwidth="10Gbps" latency="0.95ms"/>
    <zoneRoute src="north" dst="south" gw_src="north-router" gw_dst="south-router" symmetrical="NO">
      <link_ctn id="north-to-south"/>
    </zoneRoute>
    <zoneRoute src="south" dst="north" gw_src="south-router" gw_dst="north-router" symmetrical="NO">
      <link_ctn id="south-to-north"/>
    </zoneRoute>
  </zone>
</platform>
