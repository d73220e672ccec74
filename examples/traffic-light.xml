<?xml version="1.0" encoding="UTF-8"?>
<!-- The model of traffic-light.yaml, in XML. -->
<model version="1" main="Crossing" until="150"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:noNamespaceSchemaLocation="../docs/model-file.xsd">
  <atomic name="Light" initial="red">
    <parameter name="walk" default="15"/>
    <input name="button" domain="integer"/>
    <output name="sign" domain="[walk, wait]"/>
    <variable name="presses" initial="0"/>
    <state name="red" lasts="45">
      <internal to="orange"/>
      <!-- The button cuts the red phase short. -->
      <external port="button" to="orange">
        <do variable="presses" value="presses + 1"/>
      </external>
    </state>
    <state name="orange" lasts="5">
      <internal to="white"><send port="sign" value="'walk'"/></internal>
    </state>
    <state name="white" lasts="walk">
      <internal to="red"><send port="sign" value="'wait'"/></internal>
    </state>
    <report name="state"/>
    <report name="presses"/>
  </atomic>

  <coupled name="Crossing" help="A pedestrian crossing with a button">
    <parameter name="walk" default="20" domain="number" help="How long the sign says walk"/>
    <input name="button" domain="integer"/>
    <output name="sign" domain="text"/>
    <component name="light" type="Light">
      <argument name="walk" value="walk"/>
    </component>
    <coupling from="button" to="light.button"/>
    <coupling from="light.sign" to="sign" after="1/3"/>
  </coupled>
</model>
