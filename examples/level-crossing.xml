<?xml version="1.0" encoding="utf-8"?>
<nta>
  <declaration>// Trains share a level crossing. The controller must lower the gate before one gets there.
const int TRAINS = 2;
typedef int[0, TRAINS - 1] train_t;

chan approach[train_t], leave[train_t];
chan lower, raise;</declaration>
  <template>
    <name>Train</name>
    <parameter>const train_t id</parameter>
    <declaration>clock x;</declaration>
    <location id="id0" x="0" y="0">
      <name x="-10" y="-40">far</name>
    </location>
    <location id="id1" x="220" y="0" color="#ffc800">
      <name x="244" y="-30">near</name>
      <label kind="invariant" x="244" y="-13">x &lt;= 8</label>
    </location>
    <location id="id2" x="110" y="140" color="#ff8080">
      <name x="82" y="162">crossing</name>
      <label kind="invariant" x="82" y="179">x &lt;= 4</label>
    </location>
    <init ref="id0"/>
    <transition>
      <source ref="id0"/>
      <target ref="id1"/>
      <label kind="synchronisation" x="68" y="-40">approach[id]!</label>
      <label kind="assignment" x="68" y="-23">x = 0</label>
    </transition>
    <transition>
      <source ref="id1"/>
      <target ref="id2"/>
      <label kind="guard" x="182" y="68">x &gt;= 5</label>
      <label kind="assignment" x="182" y="85">x = 0</label>
    </transition>
    <transition>
      <source ref="id2"/>
      <target ref="id0"/>
      <label kind="guard" x="-30" y="68">x &gt;= 2</label>
      <label kind="synchronisation" x="-30" y="85">leave[id]!</label>
    </transition>
  </template>
  <template>
    <name>Gate</name>
    <declaration>clock y;</declaration>
    <location id="id3" x="0" y="0" color="#80e080">
      <name x="-16" y="-40">open</name>
    </location>
    <location id="id4" x="220" y="0">
      <name x="244" y="-30">lowering</name>
      <label kind="invariant" x="244" y="-13">y &lt;= 6</label>
    </location>
    <location id="id5" x="220" y="150" color="#ff8080">
      <name x="244" y="150">closed</name>
    </location>
    <location id="id6" x="0" y="150">
      <name x="-76" y="142">raising</name>
      <label kind="invariant" x="-76" y="159">y &lt;= 3</label>
    </location>
    <init ref="id3"/>
    <transition>
      <source ref="id3"/>
      <target ref="id4"/>
      <label kind="synchronisation" x="85" y="-40">lower?</label>
      <label kind="assignment" x="85" y="-23">y = 0</label>
    </transition>
    <transition>
      <source ref="id4"/>
      <target ref="id5"/>
      <label kind="guard" x="228" y="66">y &gt;= 2</label>
    </transition>
    <transition>
      <source ref="id5"/>
      <target ref="id6"/>
      <label kind="synchronisation" x="90" y="156">raise?</label>
      <label kind="assignment" x="90" y="173">y = 0</label>
    </transition>
    <transition>
      <source ref="id6"/>
      <target ref="id3"/>
      <label kind="guard" x="-52" y="66">y &gt;= 1</label>
    </transition>
    <transition>
      <source ref="id6"/>
      <target ref="id4"/>
      <label kind="synchronisation" x="124" y="76">lower?</label>
      <label kind="assignment" x="124" y="93">y = 0</label>
    </transition>
  </template>
  <template>
    <name>Controller</name>
    <declaration>int[0, TRAINS] inside; // trains that have approached and not yet left</declaration>
    <location id="id7" x="0" y="0">
      <name x="-14" y="-40">idle</name>
    </location>
    <location id="id8" x="220" y="0">
      <name x="196" y="-40">warned</name>
      <committed/>
    </location>
    <location id="id9" x="220" y="150">
      <name x="170" y="118">busy</name>
    </location>
    <location id="id10" x="0" y="150">
      <name x="-76" y="142">cleared</name>
      <committed/>
    </location>
    <init ref="id7"/>
    <transition>
      <source ref="id7"/>
      <target ref="id8"/>
      <label kind="select" x="60" y="-57">t : train_t</label>
      <label kind="synchronisation" x="60" y="-40">approach[t]?</label>
      <label kind="assignment" x="60" y="-23">inside++</label>
    </transition>
    <transition>
      <source ref="id8"/>
      <target ref="id9"/>
      <label kind="synchronisation" x="170" y="56">lower!</label>
    </transition>
    <transition>
      <source ref="id9"/>
      <target ref="id9"/>
      <label kind="select" x="318" y="70">t : train_t</label>
      <label kind="synchronisation" x="318" y="87">approach[t]?</label>
      <label kind="assignment" x="318" y="104">inside++</label>
      <nail x="280" y="70"/>
      <nail x="310" y="115"/>
    </transition>
    <transition>
      <source ref="id9"/>
      <target ref="id9"/>
      <label kind="select" x="318" y="180">t : train_t</label>
      <label kind="guard" x="318" y="197">inside &gt; 1</label>
      <label kind="synchronisation" x="318" y="214">leave[t]?</label>
      <label kind="assignment" x="318" y="231">inside--</label>
      <nail x="310" y="185"/>
      <nail x="280" y="230"/>
    </transition>
    <transition>
      <source ref="id9"/>
      <target ref="id10"/>
      <label kind="select" x="66" y="156">t : train_t</label>
      <label kind="guard" x="66" y="173">inside == 1</label>
      <label kind="synchronisation" x="66" y="190">leave[t]?</label>
      <label kind="assignment" x="66" y="207">inside--</label>
    </transition>
    <transition>
      <source ref="id10"/>
      <target ref="id7"/>
      <label kind="synchronisation" x="-48" y="66">raise!</label>
    </transition>
  </template>
  <system>system Train, Gate, Controller;</system>
  <queries>
    <query>
      <formula>A[] forall (t : train_t) Train(t).crossing imply Gate.closed</formula>
      <comment>The gate is too slow. Give `lowering` the invariant y &lt;= 4 to mend it.</comment>
      <expect outcome="failure" type="quality" value="false"></expect>
    </query>
    <query>
      <formula>A[] not deadlock</formula>
      <comment>Nothing ever gets stuck.</comment>
    </query>
    <query>
      <formula>Train(0).near --&gt; Train(0).far</formula>
      <comment>A train that approaches gets across.</comment>
    </query>
    <query>
      <formula>Gate.closed --&gt; Gate.open</formula>
      <comment>A train that comes straight back keeps the gate from ever opening.</comment>
      <expect outcome="failure" type="quality" value="false"></expect>
    </query>
    <query>
      <formula>sup{Gate.lowering}: Gate.y</formula>
      <comment>The longest that the gate takes to close.</comment>
    </query>
  </queries>
</nta>
