<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- One rack: 16 hosts on a switch, 10 Gbps each, 50 us from any host to any other. The figures are assumptions. -->
<platform version="4.1">
  <cluster id="lan" prefix="host-" suffix="" radical="10-25" speed="1Gf" bw="10Gbps" lat="25us"/>
</platform>
